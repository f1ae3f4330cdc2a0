#include "passes/pipeline.h"

#include "passes/instrumentation.h"
#include "passes/parts.h"
#include "passes/remarks.h"
#include "passes/thrift.h"

#include <llvm/ADT/StringExtras.h>

#include <array>
#include <chrono>

namespace bfaot::passes {

#define BFAOT_PASS(name, function, scope, loses, summary) void function(ir::Program&, Context&);
#include "passes/passes.def"

namespace {

constexpr std::array table = {
#define BFAOT_PASS(name, function, scope, loses, summary)                                          \
  Pass{name, summary, function, Pass::Scope::scope, loses},
#include "passes/passes.def"
};

/// The name of a pass that has gone selects the one that does its work.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> formerNames = {{
    {"short-scans", "rejoin"},
    {"return-trips", "reuse-scans"},
    {"moving-heads", "round-trips"},
    {"peel-scans", "tabulate"},
    {"run-once", "known-values"},
}};

// Most loops are plain multiplications, and take longer to analyse than to solve.
constexpr const char* normalize = "fold-runs offsets checks multiply-loops combine known-values "
                                  "multiply-loops scan-loops combine known-values";
// Solving a loop reveals values, and values reveal loops that can be solved. Ladders go before
// flatten-ifs, which would take their lowest rungs.
constexpr const char* arithmetic = "inline ladders polynomial-loops even-steps periodic-loops "
                                   "flatten-ifs offsets combine known-values";
// Where two of these apply, the earlier gains more: it needs no guess, or no copy of the code.
// carrying-scans makes scans for the others.
constexpr const char* forks = "carrying-scans trails shuttles dispatch piecewise-loops skip-ahead "
                              "tabulate reuse-scans rejoin offsets checks";
constexpr const char* walks = "round-trips travelling-counters";
constexpr const char* tidy = "evaluate known-values merge-output offsets combine dead-stores";
constexpr const char* hints = "vector-sweeps hold-cells plan-scans heat";

/// Stages are listed as often as their budgets allow. Parts skips a pass until the code has
/// changed, so each part stops at its fixed point.
std::vector<const char*> stagesOf(unsigned level) {
  if (level == 0)
    return {};
  if (level == 1)
    return {normalize, "dispatch", tidy, hints};
  const std::size_t effort = level - 1;
  // A program that reads nothing and ends soon needs no solvers.
  std::vector<const char*> stages = {normalize, "evaluate", arithmetic,
                                     "static-layout piecewise-loops"};
  const std::size_t rounds = effort * budgets::pipelineRounds;
  for (std::size_t round = 0; round < rounds; ++round) {
    for (const char* pointer : {forks, walks}) {
      stages.insert(stages.end(), effort * budgets::arithmeticRounds, arithmetic);
      stages.push_back(pointer);
    }
    // direct-jumps takes the nesting out of a loop, so the solvers go first.
    stages.push_back(round + 1 < rounds ? "invariants" : "direct-jumps invariants");
  }
  stages.insert(stages.end(), {tidy, "trust-surveys", hints});
  return stages;
}

} // namespace

llvm::ArrayRef<Pass> allPasses() {
  return table;
}

const Pass* findPass(std::string_view name) {
  for (const auto& [former, current] : formerNames)
    if (name == former)
      name = current;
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
  // The default is about 5 ms of the evaluator's time. -O0 has it for use with --passes.
  constexpr std::array<std::uint64_t, 4> steps = {4'000'000, 400'000, 4'000'000, 80'000'000};
  return steps.at(level);
}

std::vector<Remark> runPipeline(ir::Program& program, llvm::ArrayRef<const Pass*> pipeline,
                                const PipelineOptions& options) {
  const std::vector<WrittenLoop> loops =
      options.collectRemarks ? writtenLoops(program) : std::vector<WrittenLoop>();
  Thrift thrift;
  Parts parts(program, options);
  for (const auto& [index, pass] : llvm::enumerate(pipeline)) {
    const auto start = std::chrono::steady_clock::now();
    std::size_t rewrites = 0;
    if (thrift.allows(pass, program) && (pass->loses & instrumentationOf(program)) == 0)
      rewrites = parts.run(*pass, llvm::is_contained(pipeline.drop_front(index + 1), pass));
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    if (options.afterPass)
      options.afterPass({pass, rewrites, time.count()}, program);
  }
  return loops.empty() ? std::vector<Remark>()
                       : explainLoops(loops, program, parts.gather(), thrift.passed);
}

} // namespace bfaot::passes
