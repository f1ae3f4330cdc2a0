// The judge and the shrinker: a differential test is worth nothing if they miss a difference.
#include "tests/support/differential.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

bool agrees(const Outcome& expected, const Outcome& actual) {
  return findDifference(expected, actual).empty();
}

TEST(Comparison, AFinishedRunMustMatchExactly) {
  EXPECT_TRUE(agrees({Fate::Finished, "ab"}, {Fate::Finished, "ab"}));
  EXPECT_FALSE(agrees({Fate::Finished, "ab"}, {Fate::Finished, "ac"}));
  EXPECT_FALSE(agrees({Fate::Finished, "ab"}, {Fate::Finished, "a"}));
  EXPECT_FALSE(agrees({Fate::Finished, "ab"}, {Fate::Finished, "abc"}));
  EXPECT_FALSE(agrees({Fate::Finished, "ab"}, {Fate::OutOfSteps, "ab"}));
  EXPECT_FALSE(agrees({Fate::OffTape, "", 1, 2}, {Fate::OffTape, "", 1, 3}));
}

TEST(Comparison, ARunCutShortIsJudgedByItsOutputSoFar) {
  EXPECT_TRUE(agrees({Fate::OutOfSteps, "ab"}, {Fate::OutOfSteps, "a"}));
  EXPECT_TRUE(agrees({Fate::OutOfSteps, "ab"}, {Fate::Finished, "abc"}));
  EXPECT_FALSE(agrees({Fate::OutOfSteps, "ab"}, {Fate::Finished, "a"}));
  EXPECT_FALSE(agrees({Fate::OutOfSteps, "ab"}, {Fate::OutOfSteps, "b"}));
}

TEST(Comparison, AnEndlessRunMustNotEnd) {
  EXPECT_TRUE(agrees({Fate::Endless, "a"}, {Fate::OutOfSteps, "a"}));
  EXPECT_FALSE(agrees({Fate::Endless, "a"}, {Fate::Finished, "a"}));
  EXPECT_FALSE(agrees({Fate::Endless, "a"}, {Fate::OutOfSteps, ""}));
}

TEST(Comparison, BlamesAPassThatSpoilsTheTopBitOfACell) {
  const passes::Pass broken = {"broken", "", [](ir::Program& program, passes::Context&) {
                                 const ir::Expr top = ir::constant({64}, ir::Value{1} << 63);
                                 program.body.insert(program.body.begin(),
                                                     {ir::Assign{{{0, top}}}});
                               }};
  const Case test = {"+++---[.[-]]", "", {64}};
  EXPECT_EQ(checkEachPass(test, {}), "");
  EXPECT_TRUE(checkEachPass(test, {{&broken}}).starts_with("after broken (pass 1): "));
}

TEST(Shrink, KeepsOnlyWhatTheFailureNeeds) {
  const Case small = shrink({"++[>+<-]>>,<,[->+<]>>+<.<<[-]", "\1x"}, [](const Case& test) {
    const std::string output = runReference(test.source, test.input, {}, 10'000).output;
    return std::string(output == "y" ? "wrong" : "");
  });
  EXPECT_LE(small.source.size(), 12U) << small.source;
  EXPECT_EQ(runReference(small.source, small.input).output, "y");
}

} // namespace
} // namespace bfaot::test
