// bfaot-bench as a user runs it. No test here depends on how long anything takes.
#include "bench/tool/results_json.h"
#include "passes/pipeline.h"
#include "tests/support/process.h"

#include <gmock/gmock.h>

#include <filesystem>

namespace bfaot::bench {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class BenchTool : public testing::Test {
protected:
  BenchTool() {
    folder.write("double.b", ",[->++<]>.");
    folder.write("double.in", "!");
    folder.write("double.out", "B");
  }

  ProcessResult bench(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), BFAOT_BENCH_PATH);
    return test::run({.arguments = arguments, .folder = folder.path(), .timeoutSeconds = 800});
  }

  Results measure(std::vector<std::string> arguments, int status = 0) const {
    arguments.emplace_back("--json=-");
    const ProcessResult result = bench(arguments);
    EXPECT_EQ(result.status, status) << result.err;
    auto results = parseResults(result.out);
    if (results)
      return *results;
    ADD_FAILURE() << llvm::toString(results.takeError());
    return {};
  }

  static std::vector<Status> statuses(const Results& results) {
    std::vector<Status> all;
    for (const Measurement& each : results.programs.at(0).measurements)
      all.push_back(each.status);
    return all;
  }

  test::TempFolder folder;
};

TEST_F(BenchTool, BuiltInProgramsAreRight) {
  const Results results = measure({"--runs=1", "--levels=1"});
  EXPECT_GE(results.programs.size(), 10U);
  for (const ProgramResults& program : results.programs)
    for (const Measurement& each : program.measurements)
      EXPECT_EQ(each.status, Status::Ok) << program.name << ": " << each.detail;
}

TEST_F(BenchTool, MeasuresLevelsAndPassLists) {
  const Results results = measure({"--levels=0,2", "--passes", "fold-runs,offsets", "."});
  const std::vector<Measurement>& all = results.programs.at(0).measurements;
  ASSERT_EQ(all.size(), 4U);
  EXPECT_EQ(all[0].runSeconds.size(), 5U);
  EXPECT_EQ(all[0].compileSeconds.size(), 1U);
  EXPECT_TRUE(all[0].sourceToExitSeconds.empty());
  EXPECT_GT(all[0].runPeakBytes, 0U);
  EXPECT_GT(all[0].executableBytes, 0U);
  EXPECT_GT(all[1].irLines, all[0].irLines);
  EXPECT_EQ(all[2].sameAs, "bfaot");
  EXPECT_EQ(all[3].contender, "--passes=fold-runs,offsets");
}

TEST_F(BenchTool, TimesFromSourceToExit) {
  const Results results =
      measure({"double.b", "--source-to-exit", "--runs=2", "--levels=2", "--rival=jit=printf B",
               "--rival-build=built=printf B > {exe}", "--rival=built=cat {exe}"});
  const std::vector<Measurement>& all = results.programs.at(0).measurements;
  for (const Measurement& each : all)
    ASSERT_EQ(each.sourceToExitSeconds.size(), 2U) << each.contender;
  EXPECT_EQ(all[2].sourceToExitSeconds, all[2].runSeconds);
  EXPECT_DOUBLE_EQ(all[3].sourceToExitSeconds[0], all[3].compileSeconds[0] + all[3].runSeconds[0]);
}

TEST_F(BenchTool, LeavesOutEveryPassInTurn) {
  const Results results = measure({"double.b", "--leave-one-out", "--runs=1"});
  ASSERT_EQ(results.contenders.size(), passes::allPasses().size() + 1);
  EXPECT_EQ(results.contenders.back().build,
            "--disable-pass=" + std::string(passes::allPasses().back().name));
}

TEST_F(BenchTool, SurvivesRivalsThatFail) {
  const Results results =
      measure({"double.b", "--rival=right=printf B", "--rival=wrong=cat", "--rival=flood=yes",
               "--rival=crash=kill -SEGV $$", "--rival-build=broken=exit 4",
               "--rival-build=built=printf B > {exe}", "--rival=built=cat {exe}"});
  EXPECT_THAT(statuses(results),
              ElementsAre(Status::Ok, Status::Ok, Status::WrongOutput, Status::WrongOutput,
                          Status::Crashed, Status::Ok, Status::BuildFailed));
}

TEST_F(BenchTool, SurvivesATimeOut) {
  folder.write("endless.b", "+[]");
  EXPECT_THAT(statuses(measure({"endless.b", "--levels=0", "--timeout=0.05"})),
              ElementsAre(Status::TimedOut, Status::TimedOut));
}

TEST_F(BenchTool, InterleavesRuns) {
  measure({"double.b", "--runs=3", "--rival=a=printf a >> log; printf B",
           "--rival=b=printf b >> log; printf B"});
  EXPECT_EQ(folder.read("log"), "ababba");
}

TEST_F(BenchTool, CompilersTakeTurns) {
  for (const std::string name : {"a", "b"}) {
    folder.write(name, "#!/bin/sh\ncase \"$*\" in *program?) printf " + name +
                           " >> log;; esac\nexec " BFAOT_COMPILER_PATH " \"$@\"\n");
    std::filesystem::permissions(folder.path(name), std::filesystem::perms::owner_all);
  }
  const ProcessResult result =
      bench({"--compiler", "./a", "--compiler", "./b", "double.b", "--builds=3", "--json=r.json"});
  EXPECT_EQ(folder.read("log"), "abbaab");
  EXPECT_THAT(result.out, testing::ContainsRegex("double +./a .*\n +./b "));
  const Results results = llvm::cantFail(parseResults(folder.read("r.json")));
  ASSERT_EQ(results.contenders.size(), 2U);
  EXPECT_EQ(results.contenders[1].compiler, "./b");
  EXPECT_EQ(measure({"--compiler=./a", "--compiler=./a", "double.b"}).contenders.at(1).name,
            "./a (2)");
}

TEST_F(BenchTool, FailsAComparisonOnlyAboveTheGivenLimit) {
  Results results = measure({"double.b", "--levels=2", "--runs=1"});
  for (const auto& [name, seconds] : {std::pair("old", 1.0), std::pair("new", 2.0)}) {
    results.programs.at(0).measurements[0].runSeconds = {seconds, seconds};
    folder.write(name, toJson(results));
  }
  EXPECT_EQ(bench({"--compare", "old", "new"}).status, 0);
  EXPECT_EQ(bench({"--compare", "old", "new", "--fail-above=150"}).status, 0);
  const ProcessResult failed = bench({"--compare", "old", "new", "--fail-above=10"});
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.out, HasSubstr("2.00x"));
  EXPECT_THAT(failed.err, HasSubstr("double, bfaot: 2.00x the run time"));
}

TEST_F(BenchTool, FailsIfBfaotIsWrong) {
  folder.write("double.out", "C");
  EXPECT_EQ(statuses(measure({"double.b"}, 1)).front(), Status::WrongOutput);
}

TEST_F(BenchTool, ContendersMustAgreeWhereNoOutputIsGiven) {
  folder.write("other.b", "+.");
  EXPECT_THAT(statuses(measure({"other.b", "--rival=a=echo"})),
              ElementsAre(Status::Ok, Status::WrongOutput));
}

TEST_F(BenchTool, FiltersRows) {
  folder.write("m.tsv", "name\tprogram\tset\na1\tdouble.b\tx\na2\tdouble.b\tx\n"
                        "a3\tdouble.b\ty\nb\tdouble.b\tx\n");
  const Results results = measure({"--set=x", "--only=a*", "--skip=a1", "--levels=0", "m.tsv"});
  ASSERT_EQ(results.programs.size(), 1U);
  EXPECT_EQ(results.programs[0].name, "a2");
}

TEST_F(BenchTool, RacesTheBaselineAndTimesTheCompilerAgainstIt) {
  if (!test::isInstalled("clang-19") && !test::isInstalled("clang"))
    GTEST_SKIP() << "no clang";
  EXPECT_THAT(statuses(measure({"double.b", "--baseline"})), ElementsAre(Status::Ok, Status::Ok));
  const ProcessResult result =
      bench({"--compile-time", "--yardstick=double.b", "--generate=0.01,0.1", "--builds=1"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("The yardstick took"));
  EXPECT_THAT(result.out, HasSubstr("From generated-0.01MB to generated-0.1MB"));
}

TEST_F(BenchTool, WritesReloadsAndComparesReports) {
  const ProcessResult first =
      bench({"double.b", "--levels=0", "--json=r.json", "--markdown=r.md", "--svg=r.svg"});
  EXPECT_EQ(first.err, "[1/1] double\n");
  EXPECT_THAT(folder.read("r.md"), HasSubstr("| double "));
  EXPECT_THAT(folder.read("r.svg"), HasSubstr(">double</text>"));
  EXPECT_EQ(bench({"--load=r.json"}).out, first.out);
  EXPECT_THAT(bench({"--compare", "r.json", "r.json"}).out, HasSubstr("~1.00x"));
}

TEST_F(BenchTool, ExplainsWrongUse) {
  const auto expectError = [&](std::vector<std::string> arguments, int status, const char* text) {
    const ProcessResult result = bench(std::move(arguments));
    EXPECT_EQ(result.status, status) << text;
    EXPECT_THAT(result.err, HasSubstr(text));
    EXPECT_EQ(result.out, "");
  };
  expectError({"--rival=nameless"}, 2, "NAME=VALUE");
  expectError({"--levels=1,1"}, 2, "two contenders");
  expectError({"--compile-time"}, 2, "--yardstick");
  expectError({"--fail-above=5"}, 2, "--compare");
  expectError({"--compare", "a", "b", "--fail-above=nan"}, 2, "from 0 up");
  expectError({"missing.b"}, 1, "No such file");
  expectError({"--only=nothing"}, 1, "no program matches 'nothing'");
  expectError({"--json=no/folder.json"}, 1, "no/folder.json");
  expectError({"--compiler=./missing"}, 1, "cannot run './missing'");
  expectError({"--load=double.b"}, 1, "not JSON");
}

} // namespace
} // namespace bfaot::bench
