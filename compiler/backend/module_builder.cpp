#include "compiler/backend/module_builder.h"

#include "compiler/backend/function_lowering.h"
#include "compiler/backend/llvm_compat.h"
#include "compiler/backend/llvm_passes.h"
#include "compiler/backend/reach.h"
#include "compiler/backend/steps.h"

#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

namespace bfaot::backend {
namespace {

std::unique_ptr<llvm::Module> emptyModule(llvm::LLVMContext& llvmContext,
                                          const llvm::TargetMachine& machine,
                                          const ir::Program& program, const Target& target) {
  auto module = std::make_unique<llvm::Module>(program.sourceName, llvmContext);
  module->setTargetTriple(tripleArgument(machine.getTargetTriple().str()));
  module->setDataLayout(machine.createDataLayout());
  if (machine.isPositionIndependent()) {
    module->setPICLevel(llvm::PICLevel::BigPIC);
    module->setPIELevel(llvm::PIELevel::Large);
  }
  if (!target.abi.empty())
    module->addModuleFlag(llvm::Module::Error, "target-abi",
                          llvm::MDString::get(llvmContext, target.abi));
  return module;
}

/// The message of a step limit needs each loop's own position.
bool joinsTwins(const ir::Program& program, const CodegenOptions& options) {
  return options.level > 0 && (!program.machine.maxSteps || !options.exportName.empty());
}

} // namespace

Plan::Plan(const ir::Program& program, const CodegenOptions& options)
    : program(program), options(options),
      partition(program, options.level, options.target->deepestNest, joinsTwins(program, options),
                options.exportName.empty(), options.runsOnce),
      reach(reachInBytes(program)), scanTripsPerStep(backend::scanTripsPerStep(program)),
      // The calls of an exported function must share no state.
      remembersRuns(options.level > 0 && options.exportName.empty() &&
                    gainsByRememberingRuns(program)) {}

std::unique_ptr<llvm::Module> buildModule(llvm::LLVMContext& llvmContext,
                                          llvm::TargetMachine& machine, const Plan& plan,
                                          llvm::ArrayRef<std::size_t> pieces,
                                          std::size_t mostInstructions) {
  const auto& [program, options, partition, reach, scanTripsPerStep, remembersRuns] = plan;
  std::unique_ptr<llvm::Module> module =
      emptyModule(llvmContext, machine, program, *options.target);
  std::optional<DebugInfo> debugInfo;
  if (options.debugInfo || options.marker != nullptr)
    debugInfo.emplace(*module, program, options.level > 0);
  ModuleContext context{
      .module = *module,
      .program = program,
      .partition = partition,
      .runtime = {*module, program, !options.exportName.empty()},
      .debugInfo = debugInfo ? &*debugInfo : nullptr,
      .marker = options.marker,
      .forDebugger = options.debugInfo,
      .literal = options.level == 0,
      .checksPointer = !options.target->hasGuardPages && !program.machine.cellCount(),
      .trapsAtFaults = options.target->hasGuardPages && options.exportName.empty(),
      .remembersRuns = remembersRuns,
      .vectorBytes = options.target->vectorBytes,
      .cacheWayBytes = options.target->cacheWayBytes,
      .scanTripsPerStep = scanTripsPerStep};

  std::vector<llvm::Function*> worthOptimizing;
  std::size_t instructions = 0;
  for (const std::size_t piece : pieces) {
    if (piece == Partition::root)
      context.runtime.defineProgram(reach, options.profileOutput);
    FunctionLowering(context, piece).run();
    llvm::Function* function = context.functionOf(piece);
    // There is no C library, so LLVM must not introduce calls to one.
    function->addFnAttr("no-builtins");
    function->addFnAttr("target-cpu", machine.getTargetCPU());
    if (!machine.getTargetFeatureString().empty())
      function->addFnAttr("target-features", machine.getTargetFeatureString());
    // Windows has no other way to walk a stack.
    if (options.target->format == ObjectFormat::Coff)
      function->setUWTableKind(llvm::UWTableKind::Default);
    if (partition.pieces()[piece].effort == Effort::Full)
      worthOptimizing.push_back(function);
    else if (options.level > 0)
      removeEmptyBlocks(*function);
    instructions += function->getInstructionCount();
    if (instructions > mostInstructions)
      return nullptr;
  }
  if (debugInfo)
    debugInfo->finish();
  if (!worthOptimizing.empty())
    runLlvmPasses(worthOptimizing, machine);
  return module;
}

} // namespace bfaot::backend
