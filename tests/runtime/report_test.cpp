// What --profile and --debug-hash make a program write.
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

using Report = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Report, testing::ValuesIn(allTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Wine, Report, testing::Values(windowsTarget), targetTestName);

TEST_P(Report, ProfileListsLoopsHottestFirst) {
  const ProcessResult result = compileAndRun("[.]<,[>+++\n[>+<-]<-]>>.", {"--profile"}, "\x0a");
  EXPECT_EQ(result.out, "\x1e");
  EXPECT_EQ(result.err, "profile: 2 of 3 loops ran\n"
                        "position  entries    trips   share  source\n"
                        "p.bf:2:1       10       30   75.0%  [>+<-]\n"
                        "p.bf:1:6        1       10   25.0%  [>+++[>+<-]<-]\n"
                        "tape used: cells -1 to 1\n");
}

TEST_P(Report, ProfileKeepsTheHottestOfManyLoops) {
  std::string source;
  for (int trips = 1; trips <= 30; ++trips)
    source += "[-]\n" + std::string(trips, '+');
  const std::string report = compileAndRun(source, {"--profile"}).err;
  EXPECT_EQ(std::ranges::count(report, '%'), 20) << report;
  EXPECT_TRUE(report.contains("source\np.bf:30:")) << report;
  EXPECT_TRUE(report.contains("p.bf:11:")) << report;
}

TEST_P(Report, ProfileIsWrittenAsStacks) {
  if (GetParam() == "wasm32-wasi")
    GTEST_SKIP() << "it has no files";
  const TempFolder place;
  compileAndRun("[.],[>+++\n[>+<-]<-]+[-]",
                {"--profile", "--profile-output=" + place.path("stacks")}, "\x0a");
  EXPECT_EQ(place.read("stacks"),
            "p.bf;p.bf:1:5 10\np.bf;p.bf:1:5;p.bf:2:1 30\np.bf;p.bf:2:11 1\n");

  const ProcessResult failed = compileAndRun("+[-]", {"--profile", "--profile-output=no/stacks"});
  EXPECT_EQ(failed.status, 1);
  EXPECT_TRUE(failed.err.contains("the profile to 'no/stacks': No such file or directory\n"))
      << failed.err;
}

TEST_P(Report, ProfileOfAProgramThatDoesNothing) {
  EXPECT_EQ(compileAndRun("", {"--profile"}).err, "profile: 0 of 0 loops ran\ntape used: none\n");
}

TEST_P(Report, ProfileFollowsAFault) {
  const ProcessResult result = compileAndRun("+[>+]", {"--profile", "--tape-size=10"});
  EXPECT_EQ(result.status, 3);
  EXPECT_TRUE(result.err.contains("(it has cells 0 to 9)\nprofile: 1 of 1 loop ran\n"))
      << result.err;
}

TEST_P(Report, DumpShowsTheCellsAroundThePointer) {
  EXPECT_EQ(compileAndRun("+>-#", {"--debug-hash", "--cell-bits=64"}).err,
            "p.bf:1:4: pointer 1, cells -3 to 5: 0 0 0 1 [18446744073709551615] 0 0 0 0\n");
}

TEST_P(Report, DumpShowsOnlyCellsOfTheTape) {
  EXPECT_EQ(compileAndRun("+#<#<<<<#", {"--debug-hash", "--tape-size=2"}).err,
            "p.bf:1:2: pointer 0, cells 0 to 1: [1] 0\n"
            "p.bf:1:4: pointer -1 (off the tape), cells 0 to 1: 1 0\n"
            "p.bf:1:9: pointer -5 (off the tape)\n");
}

TEST_P(Report, DumpKeepsItsPlaceInTheOutput) {
  const Arguments program = compile(",.#.", {"--debug-hash", "--tape-size=1"});
  EXPECT_EQ(runInShell(R"(exec "$@" 2>&1)", program, "a").out,
            "ap.bf:1:3: pointer 0, cells 0 to 0: [97]\na");
}

} // namespace
} // namespace bfaot::test
