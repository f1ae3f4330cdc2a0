// The check of executables, with stand-ins for programs that were compiled wrongly.
#include "tests/support/executables.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

const Case endless = {",.+.[]", "a"};
const Case outlastsTheReference = {",.+.[>+<]", "a", {64}};

std::string verdictOn(const Case& test, const std::string& script) {
  return checkExecutable(test, {.runner = {"sh", "-c", script}, .patienceSeconds = 0.2});
}

TEST(ExecutableCheck, WantsAllTheOutputOfAProgramThatItStops) {
  for (const Case& test : {endless, outlastsTheReference})
    for (const char* script :
         {"exec sleep 99", "printf a; exec sleep 99", "printf ax; exec sleep 99", "kill -KILL $$",
          "printf ab; kill -KILL $$"})
      EXPECT_NE(verdictOn(test, script), "") << test.source << ": " << script;
}

TEST(ExecutableCheck, WantsAnEndlessProgramNotToEnd) {
  EXPECT_EQ(checkExecutable(endless, {.runner = {"sh", "-c", "printf ab"}}),
            "finished, not endless");
}

using ExecutableCheckOnTarget = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, ExecutableCheckOnTarget, testing::ValuesIn(allTargets()),
                         targetTestName);

TEST_P(ExecutableCheckOnTarget, AcceptsRightProgramsThatDoNotEnd) {
  for (const Case& test : {endless, outlastsTheReference})
    EXPECT_EQ(checkExecutable(test, buildFor(GetParam())), "") << test.source;
}

} // namespace
} // namespace bfaot::test
