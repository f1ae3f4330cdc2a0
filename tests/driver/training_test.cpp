// --train, through the real compiler.
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using Training = DriverTest;

TEST_F(Training, MarksHotCodeAndLeavesBehaviourAlone) {
  write("sample", std::string(100, 'x'));
  const ProcessResult result = run(copyProgram, {"--train=sample"}, "other input");
  EXPECT_EQ(result.out, "other input");
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(bfaot({"--train=sample", "--emit=ir", "-o", "-", "p.bf"}).out, HasSubstr("heat 7"));
  EXPECT_THAT(bfaot({"--emit=ir", "-o", "-", "p.bf"}).out, Not(HasSubstr("heat")));
}

TEST_F(Training, SurvivesARunThatFaultsOrNeverEnds) {
  write("sample", "x");
  EXPECT_EQ(run(",[<+]+.", {"-w", "--tape-size=5", "--train=sample"}).out, "\1");
  EXPECT_EQ(run(",[.]+.", {"-w", "--train=sample"}).out, "\1");
}

TEST_F(Training, NamesAnInputThatCannotBeRead) {
  const ProcessResult result = run(copyProgram, {"--train=missing"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("cannot read 'missing'"));
}

TEST_F(Training, CannotShareStandardInputWithTheSource) {
  EXPECT_EQ(bfaot({"--train=-", "-o", "p", "-"}).status, 2);
}

} // namespace
} // namespace bfaot::driver
