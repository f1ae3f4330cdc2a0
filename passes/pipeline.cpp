#include "passes/pipeline.h"

#include "passes/context.h"
#include "passes/remarks.h"

#include <llvm/ADT/StringExtras.h>

#include <array>
#include <chrono>

namespace bfaot::passes {

#define BFAOT_PASS(name, function, summary) void function(ir::Program&, Context&);
#include "passes/passes.def"

namespace {

constexpr std::array table = {
#define BFAOT_PASS(name, function, summary) Pass{name, summary, function},
#include "passes/passes.def"
};

// Dead loops go first, so that no time is spent on solving comments.
constexpr const char* basics = "fold-runs offsets checks known-values multiply-loops scan-loops "
                               "combine run-once";
// Solving a loop reveals values, and values reveal loops that can be solved, so this runs again
// for each level. Ladders go before flatten-ifs, which would hide their lowest rungs.
constexpr const char* round = "known-values ladders polynomial-loops even-steps flatten-ifs "
                              "offsets combine run-once";
// skip-ahead goes before rejoin, whose copies it would have to analyse twice. The round that
// follows solves the loops which rejoin has made balanced.
constexpr const char* counting = "skip-ahead rejoin return-trips offsets";
constexpr const char* tidy = "evaluate known-values merge-output offsets combine dead-stores";
constexpr const char* hints = "dispatch vector-sweeps hold-cells plan-scans";

std::vector<const char*> stagesOf(unsigned level) {
  switch (level) {
  case 0:
    return {};
  case 1:
    return {basics, tidy, hints};
  case 2:
    return {basics, round, round, counting, round, tidy, hints};
  default:
    return {basics, round, round, round, counting, round, tidy, hints};
  }
}

} // namespace

llvm::ArrayRef<Pass> allPasses() {
  return table;
}

const Pass* findPass(std::string_view name) {
  const auto* found = std::ranges::find(table, name, &Pass::name);
  return found == table.end() ? nullptr : found;
}

std::vector<const Pass*> pipelineFor(unsigned level) {
  llvm::SmallVector<llvm::StringRef> names;
  for (const char* stage : stagesOf(level))
    llvm::SplitString(stage, names);
  std::vector<const Pass*> pipeline;
  for (const llvm::StringRef name : names)
    pipeline.push_back(findPass(name));
  return pipeline;
}

std::uint64_t defaultEvalSteps(unsigned level) {
  // The default is about 50 ms of the interpreter's time. -O0 has it for use with --passes.
  constexpr std::array<std::uint64_t, 4> steps = {4'000'000, 400'000, 4'000'000, 80'000'000};
  return steps.at(level);
}

std::vector<Remark> runPipeline(ir::Program& program, llvm::ArrayRef<const Pass*> pipeline,
                                const PipelineOptions& options) {
  const std::vector<ir::Span> loops =
      options.collectRemarks ? loopSpans(program) : std::vector<ir::Span>();
  Context context(options.evalSteps, options.collectRemarks);
  for (const Pass* pass : pipeline) {
    const auto start = std::chrono::steady_clock::now();
    context.rewrites = 0;
    pass->run(program, context);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    if (options.afterPass)
      options.afterPass({pass, context.rewrites, time.count()}, program);
  }
  return loops.empty() ? std::vector<Remark>() : explainLoops(loops, program, context);
}

} // namespace bfaot::passes
