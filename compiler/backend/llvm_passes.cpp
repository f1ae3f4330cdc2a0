#include "compiler/backend/llvm_passes.h"

#include <llvm/Passes/PassBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

namespace bfaot::backend {
namespace {

// A speculated `if` that moves the pointer would make every later address wait for its test.
constexpr const char* pipeline = "early-cse,simplifycfg<no-speculate-blocks>,jump-threading,"
                                 "instcombine<no-verify-fixpoint>,simplifycfg<no-speculate-blocks>";

} // namespace

void runLlvmPasses(llvm::ArrayRef<llvm::Function*> functions, llvm::TargetMachine& machine) {
  llvm::LoopAnalysisManager loopAnalyses;
  llvm::FunctionAnalysisManager functionAnalyses;
  llvm::CGSCCAnalysisManager callGraphAnalyses;
  llvm::ModuleAnalysisManager moduleAnalyses;
  llvm::PassBuilder builder(&machine);
  builder.registerModuleAnalyses(moduleAnalyses);
  builder.registerFunctionAnalyses(functionAnalyses);
  builder.registerLoopAnalyses(loopAnalyses);
  builder.crossRegisterProxies(loopAnalyses, functionAnalyses, callGraphAnalyses, moduleAnalyses);

  llvm::FunctionPassManager passes;
  llvm::cantFail(builder.parsePassPipeline(passes, pipeline));
  for (llvm::Function* function : functions)
    passes.run(*function, functionAnalyses);
}

void removeEmptyBlocks(llvm::Function& function) {
  llvm::EliminateUnreachableBlocks(function);
  for (llvm::BasicBlock& block : llvm::make_early_inc_range(llvm::drop_begin(function))) {
    if (llvm::MergeBlockIntoPredecessor(&block))
      continue;
    const auto* jump = llvm::dyn_cast<llvm::BranchInst>(&block.front());
    if (jump != nullptr && jump->isUnconditional())
      llvm::TryToSimplifyUncondBranchFromEmptyBlock(&block);
  }
}

} // namespace bfaot::backend
