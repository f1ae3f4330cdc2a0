#include "passes/pipeline.h"

#include "ir/walk.h"
#include "passes/parts.h"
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
// Solving a loop reveals values, and values reveal loops that can be solved, so this is listed for
// several rounds. Parts skips a pass that found nothing to do, until another changes the code.
// Ladders go before flatten-ifs, which would hide their lowest rungs.
constexpr const char* solving = "known-values ladders polynomial-loops even-steps periodic-loops "
                                "flatten-ifs offsets combine run-once";
// Shuttles go before the passes that would guess their scans to be short, and passes that add to
// code before those that copy it. A place from return-trips would hide a division from skip-ahead.
constexpr const char* following = "shuttles dispatch skip-ahead return-trips rejoin short-scans "
                                  "offsets checks";
// By now the loops inside a travelling one are solved, those that had to be rejoined too.
constexpr const char* travelling = "moving-heads travelling-counters direct-jumps peel-scans";
constexpr const char* tidy = "evaluate known-values merge-output offsets combine dead-stores";
constexpr const char* hints = "vector-sweeps hold-cells plan-scans heat";

std::vector<const char*> stagesOf(unsigned level) {
  if (level == 0)
    return {};
  if (level == 1)
    return {basics, "dispatch", tidy, hints};
  // Each round solves at least one more level of a nest, and nests that are solved are shallow.
  const std::size_t mostRounds = level == 2 ? 3 : 6;
  // A program that reads nothing and ends soon needs no solvers.
  std::vector<const char*> stages = {basics, "evaluate"};
  stages.insert(stages.end(), mostRounds, solving);
  stages.push_back(following);
  stages.insert(stages.end(), mostRounds - 1, solving);
  stages.insert(stages.end(), {travelling, tidy, hints});
  return stages;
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
  std::size_t statements = 0;
  ir::forEachStmt(program.body, [&](const ir::Stmt&) { ++statements; });
  const bool isHuge = budgets::programSize.isPassedBy(statements);
  const std::vector<const Pass*> frugal = pipelineFor(1);
  Parts parts(program, options);
  for (const auto& [index, pass] : llvm::enumerate(pipeline)) {
    const auto start = std::chrono::steady_clock::now();
    const bool runsProgram = pass->run == evaluateStart || pass->run == markHeat;
    std::size_t rewrites = 0;
    if (!isHuge || llvm::is_contained(frugal, pass))
      rewrites =
          runsProgram
              ? parts.runOnWhole(*pass, llvm::is_contained(pipeline.drop_front(index + 1), pass))
              : parts.runOnEach(*pass);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    if (options.afterPass)
      options.afterPass({pass, rewrites, time.count()}, program);
  }
  return loops.empty() ? std::vector<Remark>()
                       : explainLoops(loops, program, parts.gather(), isHuge);
}

} // namespace bfaot::passes
