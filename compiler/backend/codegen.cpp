#include "compiler/backend/codegen.h"

#include "compiler/backend/exported_function.h"
#include "compiler/backend/linker.h"
#include "compiler/backend/llvm_compat.h"
#include "compiler/backend/machine_code.h"
#include "compiler/backend/module_builder.h"
#include "compiler/backend/target_machine.h"
#include "compiler/os/threads.h"
#include "ir/depth.h"
#include "ir/walk.h"

#include <fmt/core.h>
#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Module.h>
#include <llvm/TargetParser/Host.h>

#include <atomic>
#include <mutex>

namespace bfaot::backend {
namespace {

/// Lowering recurses only as deep as one piece nests.
constexpr unsigned workerStackBytes = 16U << 20;
/// A lighter exported function is one module, which takes only what it needs of the runtime.
constexpr std::size_t lightestExportInParts = 20'000;
/// The names of values take a third of a module's memory, and nobody reads so long a listing.
constexpr std::size_t mostStatementsNamed = 1'000'000;
/// Enough for nearly any listing, so that its text need not be moved as it grows.
constexpr std::size_t textBytesPerInstruction = 64;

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
                                       const Plan& plan, llvm::ArrayRef<std::size_t> pieces,
                                       std::size_t mostInstructions = SIZE_MAX) {
  std::unique_ptr<llvm::Module> module =
      buildModule(context, machine, plan, pieces, mostInstructions);
  if (module && plan.options.mayBeShared && plan.options.target->format == ObjectFormat::Elf)
    prepareForSharing(*module);
  return module;
}

/// Quick WebAssembly code has a local variable for every value. A deep nest of such functions would
/// overflow the host's stack, which in Node is under a megabyte.
bool needsSmallFrames(const Plan& plan) {
  constexpr std::size_t deepestHarmlessNest = 300;
  return plan.options.target->format == ObjectFormat::Wasm &&
         ir::depthOf(plan.program.body) > deepestHarmlessNest;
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
    if (!plan.options.exportName.empty())
      exportPartOf(plan.options.exportName, *module, *plan.options.target);
    return machineCode(*module, *machine, llvm::CodeGenFileType::ObjectFile);
  }

private:
  const Plan& plan;
  std::unique_ptr<llvm::TargetMachine> full;
  std::unique_ptr<llvm::TargetMachine> quick;
};

std::string runtimeOfExport(const CodegenOptions& options) {
  llvm::LLVMContext context;
  const std::unique_ptr<llvm::TargetMachine> machine = makeTargetMachine(options, Effort::Full);
  return machineCode(*exportedRuntime(options.exportName, context, *options.target), *machine,
                     llvm::CodeGenFileType::ObjectFile);
}

} // namespace

bool needsOneModule(const ir::Program& program, const CodegenOptions& options) {
  if (options.exportName.empty())
    return !canMergeObjects(*options.target);
  return options.target->format != ObjectFormat::Elf ||
         ir::weight(program.body, lightestExportInParts) < lightestExportInParts;
}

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
  if (!options.exportName.empty())
    objects.push_back(runtimeOfExport(options));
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

  std::size_t statements = 0;
  ir::forEachStmt(program.body, [&](const ir::Stmt&) { ++statements; });
  llvm::LLVMContext context;
  context.setDiscardValueNames(statements > mostStatementsNamed);
  const std::unique_ptr<llvm::TargetMachine> machine =
      makeTargetMachine(options, options.level == 0 ? Effort::Quick : Effort::Full);
  const std::unique_ptr<llvm::Module> module =
      moduleOf(context, *machine, plan, pieces,
               options.largestModule - std::min(statements, options.largestModule));
  if (!module)
    return llvm::createStringError(fmt::format(
        "as one LLVM module the program is over the limit of {} statements and instructions; an "
        "executable has no such limit",
        options.largestModule));
  if (!options.exportName.empty())
    exportAs(options.exportName, *module, *options.target);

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
  if (kind == Listing::LlvmText)
    bytes.reserve(textBytesPerInstruction * module->getInstructionCount());
  llvm::raw_string_ostream stream(bytes);
  if (kind == Listing::Bitcode)
    llvm::WriteBitcodeToFile(*module, stream);
  else
    module->print(stream, nullptr);
  return bytes;
}

} // namespace bfaot::backend
