#include "compiler/backend/codegen.h"

#include "compiler/backend/llvm_compat.h"
#include "compiler/backend/llvm_passes.h"
#include "compiler/backend/machine_code.h"
#include "compiler/backend/module_builder.h"
#include "compiler/backend/target_machine.h"
#include "compiler/os/threads.h"
#include "ir/walk.h"

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Module.h>
#include <llvm/TargetParser/Host.h>

#include <atomic>
#include <mutex>

namespace bfaot::backend {
namespace {

/// Lowering recurses only as deep as one piece nests.
constexpr unsigned workerStackBytes = 16U << 20;

/// The variables of the runtime's interface may then be another module's; the rest stay private.
void prepareForSharing(llvm::Module& module) {
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (variable.getName().starts_with("bfaot_"))
      variable.setDSOLocal(false);
    else if (!variable.hasLocalLinkage())
      variable.setVisibility(llvm::GlobalValue::HiddenVisibility);
  }
}

std::unique_ptr<llvm::Module> moduleOf(llvm::LLVMContext& context, llvm::TargetMachine& machine,
                                       const Plan& plan, llvm::ArrayRef<std::size_t> pieces) {
  std::unique_ptr<llvm::Module> module = buildModule(context, machine, plan, pieces);
  if (plan.options.mayBeShared && plan.options.target->format == ObjectFormat::Elf)
    prepareForSharing(*module);
  return module;
}

std::size_t depthOf(const ir::Block& block) {
  std::size_t deepest = 0;
  for (const ir::Stmt& stmt : block)
    ir::forEachBlock(
        stmt, [&](const ir::Block& inner) { deepest = std::max(deepest, 1 + depthOf(inner)); });
  return deepest;
}

/// Quick WebAssembly code has a local variable for every value. A deep nest of such functions would
/// overflow the host's stack, which in Node is under a megabyte.
bool needsSmallFrames(const Plan& plan) {
  constexpr std::size_t deepestHarmlessNest = 300;
  return plan.options.target->format == ObjectFormat::Wasm &&
         depthOf(plan.program.body) > deepestHarmlessNest;
}

/// One for each thread. A target machine takes longer to set up than a small unit to compile.
class UnitCompiler {
public:
  explicit UnitCompiler(const Plan& plan) : plan(plan) {}

  std::string compile(llvm::ArrayRef<std::size_t> pieces, Effort effort) {
    std::unique_ptr<llvm::TargetMachine>& machine = effort == Effort::Full ? full : quick;
    if (!machine)
      machine = makeTargetMachine(plan.options, effort);
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    const std::unique_ptr<llvm::Module> module = moduleOf(context, *machine, plan, pieces);
    if (effort == Effort::Quick && plan.options.level > 0 && !plan.options.debugInfo)
      for (llvm::Function& function : *module)
        if (!function.isDeclaration())
          removeEmptyBlocks(function);
    return machineCode(*module, *machine, llvm::CodeGenFileType::ObjectFile);
  }

private:
  const Plan& plan;
  std::unique_ptr<llvm::TargetMachine> full;
  std::unique_ptr<llvm::TargetMachine> quick;
};

} // namespace

llvm::Expected<std::vector<std::string>> emitObjects(const ir::Program& program,
                                                     const CodegenOptions& options) {
  if (llvm::Error error = checkCpu(*options.target, options.cpu))
    return error;
  const Plan plan(program, options);
  const std::vector<Unit> units = plan.partition.units();
  const bool smallFrames = needsSmallFrames(plan);
  std::vector<std::string> objects(units.size());

  std::atomic<std::size_t> nextUnit = 0;
  std::mutex progressLock;
  std::size_t done = 0;
  const auto work = [&] {
    UnitCompiler compiler(plan);
    for (std::size_t index = nextUnit++; index < units.size(); index = nextUnit++) {
      objects[index] =
          compiler.compile(units[index].pieces, smallFrames ? Effort::Full : units[index].effort);
      const std::scoped_lock lock(progressLock);
      if (options.onProgress)
        options.onProgress(++done, units.size());
    }
  };
  os::runOnThreads(std::min<std::size_t>(options.jobs, units.size()), workerStackBytes, work);
  return objects;
}

llvm::Expected<std::string> emitListing(const ir::Program& program, Listing kind,
                                        const CodegenOptions& options) {
  if (llvm::Error error = checkCpu(*options.target, options.cpu))
    return error;
  const Plan plan(program, options);
  const Partition& partition = plan.partition;
  std::vector<std::size_t> pieces;
  for (const auto& [index, piece] : llvm::enumerate(partition.pieces()))
    if (!piece.twinOf)
      pieces.push_back(index);

  llvm::LLVMContext context;
  const std::unique_ptr<llvm::TargetMachine> machine =
      makeTargetMachine(options, options.level == 0 ? Effort::Quick : Effort::Full);
  const std::unique_ptr<llvm::Module> module = moduleOf(context, *machine, plan, pieces);

  if (kind == Listing::Object || kind == Listing::Assembly) {
    // One code generator serves both efforts here; this attribute sends it down the quick path.
    for (const std::size_t index : pieces) {
      if (partition.pieces()[index].effort == Effort::Full)
        continue;
      llvm::Function* function = module->getFunction(partition.functionName(index));
      function->addFnAttr(llvm::Attribute::OptimizeNone);
      function->addFnAttr(llvm::Attribute::NoInline);
    }
    return machineCode(*module, *machine,
                       kind == Listing::Object ? llvm::CodeGenFileType::ObjectFile
                                               : llvm::CodeGenFileType::AssemblyFile);
  }
  // clang warns unless the module spells the triple as it does itself.
  if (const std::string usual = llvm::sys::getDefaultTargetTriple();
      findTarget(usual) == options.target)
    module->setTargetTriple(tripleArgument(usual));
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  if (kind == Listing::Bitcode)
    llvm::WriteBitcodeToFile(*module, stream);
  else
    module->print(stream, nullptr);
  return bytes;
}

} // namespace bfaot::backend
