// A profile counts the source's trips, whichever passes have taken them at once.
#include "compiler/frontend/frontend.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/seeds.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringExtras.h>

#include <array>
#include <map>

namespace bfaot::test {
namespace {

Case caseFor(std::uint64_t seed) {
  constexpr std::array mixes = {Mix::Addressing, Mix::Everything, Mix::NarrowSweeps};
  return generateCase(seed, mixes.at(seed % mixes.size()));
}

std::string checkProfile(const Case& test) {
  const Fate fate = runReference(test.source, test.input, test.dialect, caseSteps).fate;
  if (fate != Fate::Finished && fate != Fate::OffTape)
    return "";
  const ProcessResult plain = compileAndRun(test, {{"-w", "--profile", "-O0"}});
  const ProcessResult fast = compileAndRun(test, {{"-w", "--profile", "--verify-each"}});
  // Each names the source by the path of its own folder.
  const auto report = [](const ProcessResult& result) {
    std::string text;
    for (const llvm::StringRef line : llvm::split(result.err, '\n'))
      text += (line.contains("case.b") ? line.split("case.b").second : line).str() + '\n';
    return text;
  };
  if (fast.status == plain.status && fast.out == plain.out && report(fast) == report(plain))
    return "";
  return "unoptimized:\n" + plain.err + "optimized:\n" + fast.err;
}

TEST(Profile, OptimizedProgramsReportWhatPlainOnesDo) {
  forEachSeed(24, [](auto seed) {
    const Case test = caseFor(seed);
    EXPECT_EQ(checkProfile(test), "") << "seed " << seed << ": " << describe(test, {"--profile"});
  });
}

TEST(Profile, LeavesLoopsToThePassesThatSolveThem) {
  std::map<std::string_view, int> programs = {
      {"polynomial-loops", 0}, {"periodic-loops", 0},      {"skip-ahead", 0},
      {"shuttles", 0},         {"reuse-scans", 0},         {"scan-loops", 0},
      {"rejoin", 0},           {"travelling-counters", 0}, {"vector-sweeps", 0}};
  const auto note = [&](const passes::PassReport& report, const ir::Program&) {
    if (const auto found = programs.find(report.pass->name); found != programs.end())
      found->second += report.rewrites > 0 ? 1 : 0;
  };
  const auto isLacking = [](const auto& entry) { return entry.second == 0; };
  for (std::uint64_t seed = 0; seed < 500 && std::ranges::any_of(programs, isLacking); ++seed) {
    const Case test = caseFor(seed);
    ir::Program program = llvm::cantFail(frontend::parse(
        {"case.b", test.source}, {.machine = {{test.dialect.bits}}, .profile = true}));
    passes::runPipeline(program, passes::pipelineFor(2), {.afterPass = note});
  }
  for (const auto& [pass, count] : programs)
    EXPECT_GT(count, 0) << pass;
}

} // namespace
} // namespace bfaot::test
