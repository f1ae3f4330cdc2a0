// `--prove` through the real compiler, and the words of a refutation.
#include "compiler/driver/proving.h"
#include "ir/located_error.h"
#include "tests/driver/driver_fixture.h"
#include "tests/prove/proving.h"

namespace bfaot::driver {
namespace {

using ProveCommand = DriverTest;
using testing::ContainsRegex;
using testing::EndsWith;

TEST_F(ProveCommand, EndsWithTheCountsAndLeavesTheProgramAsItIs) {
  const ProcessResult result = run(",[->++<]>.", {"--prove", "--time-passes"}, "!");
  EXPECT_EQ(result.out, "B");
  EXPECT_THAT(result.err, ContainsRegex("\nproved [1-9][0-9]*, refuted 0, undecided 0\n$"));
  EXPECT_EQ(bfaot({"--prove", "--emit=ir", "-o", "-", "p.bf"}).out,
            bfaot({"--emit=ir", "-o", "-", "p.bf"}).out);
}

TEST_F(ProveCommand, ReportsZerosWithNothingToRewrite) {
  EXPECT_EQ(run(",.", {"--prove"}).err, "proved 0, refuted 0, undecided 0\n");
  EXPECT_EQ(run(",[->+<]", {"--prove", "-O0"}).err, "proved 0, refuted 0, undecided 0\n");
}

TEST_F(ProveCommand, RemarksAndStatisticsNameWhatIsUndecided) {
  // The sum of all numbers up to the input.
  const ProcessResult result =
      run(",\n[[->+>+<<]>>[-<<+>>]<<-]>.", {"--prove", "--remarks", "--stats", "--cell-bits=32"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err,
              HasSubstr("p.bf:2:1: remark: undecided: the rewrite by polynomial-loops\n"));
  EXPECT_THAT(result.err, ContainsRegex("polynomial-loops +0 +0 +1\n"));
  EXPECT_THAT(result.err, EndsWith("refuted 0, undecided 1\n"));
}

TEST_F(ProveCommand, ProvesNothingOfAProfiledProgram) {
  write("p.bf", ",[->++<]>.");
  EXPECT_THAT(bfaot({"--prove", "--profile", "--emit=ir", "p.bf"}).err,
              ContainsRegex("^proved 0, refuted 0, undecided [1-9]"));
}

TEST_F(ProveCommand, SaysWhatIsMissing) {
  write("p.bf", ",.");
  const ProcessResult result = shell("export BFAOT_Z3=./none.so; bfaot p.bf && bfaot --prove p.bf");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, StartsWith("bfaot: error: --prove needs the Z3 solver's library"));
  EXPECT_THAT(result.err, HasSubstr("libz3-dev"));
}

TEST(Refutation, NamesThePassTheLoopAndATape) {
  const Options options;
  const std::unique_ptr<Proving> proving = llvm::cantFail(Proving::start(
      prove::programOf("read [0];while [0] { @3:4-3:9;[0] -= 1, [1] += 2;};write [1]"), options));
  const passes::Pass faulty = {
      "multiply-loops", "", [](ir::Program& program, passes::Context&) {
        program.body[1] =
            prove::programOf("[0] = 0, [1] += 2 * [0] + ([0] == 77) @3:4-3:9").body[0];
      }};
  proving->check(faulty, prove::programOf(
                             "read [0];[0] = 0, [1] += 2 * [0] + ([0] == 77) @3:4-3:9;write [1]"));
  EXPECT_EQ(proving->summary(), "proved 0, refuted 1, undecided 0\n");
  std::string message;
  llvm::handleAllErrors(proving->refutations(), [&](const ir::LocatedError& error) {
    message = error.message() + "\n" + error.hint;
  });
  EXPECT_THAT(message, StartsWith("3:4: the pass multiply-loops rewrote this code wrongly"));
  EXPECT_THAT(message, HasSubstr("on the tape [0] = 77,"));
  EXPECT_THAT(message, HasSubstr("[1] ends as 154, but afterwards as 155"));
}

TEST(Refutation, RunsTheWholeProgramForCodeThatNeedsMore) {
  const Options options;
  const auto writing = [](const std::string& value) {
    return prove::programOf("read [0];call 0;routines {;let $0 = [0] {;write " + value + ";};}");
  };
  const std::unique_ptr<Proving> proving = llvm::cantFail(Proving::start(writing("$0"), options));
  proving->check(*passes::findPass("combine"), writing("$0 + 1"));
  std::string hint;
  llvm::handleAllErrors(proving->refutations(),
                        [&](const ir::LocatedError& error) { hint = error.hint; });
  EXPECT_THAT(hint, StartsWith("on a blank tape with the input bytes 3 2"));
  EXPECT_THAT(hint, HasSubstr("from the start: before the pass the program writes 3 as byte 0"));
}

} // namespace
} // namespace bfaot::driver
