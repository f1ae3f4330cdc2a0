#include "compiler/backend/llvm_passes.h"

#include <llvm/Passes/PassBuilder.h>

namespace bfaot::backend {
namespace {

constexpr const char* pipeline = "early-cse,simplifycfg,instcombine<no-verify-fixpoint>,"
                                 "simplifycfg";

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
  llvm::cantFail(builder.parsePassPipeline(passes, getenv("PIPE") ? getenv("PIPE") : pipeline));
  for (llvm::Function* function : functions)
    passes.run(*function, functionAnalyses);
}

} // namespace bfaot::backend
