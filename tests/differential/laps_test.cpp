// Random counters of many digits that run for long enough to take laps, from digits that are not
// blank. Some count a number down, and others run until a carry meets a stop.
#include "tests/support/differential.h"
#include "tests/support/generator/sketch.h"
#include "tests/support/seeds.h"

#include <gmock/gmock.h>

#include <set>

namespace bfaot::test {
namespace {

constexpr int digits = 14;

/// The digits start two strides from the loop's cell, and a stop stands beside one of them.
Case counter(std::uint64_t seed, bool countsDown) {
  Random random(seed);
  const int stride = random.pick({2, 2, 3});
  Case test{moveBy(9), "", {random.pick({8U, 16U, 32U, 64U})}};
  if (random.oneIn(3))
    test.dialect.tapeSize = random.pick({30, 36, 100});
  const int stop = random.between(8, 10);
  for (int digit = 0; digit <= stop; ++digit) {
    test.source += at((digit + 2) * stride, ",>,<");
    test.input += static_cast<char>(digit < 6 && random.oneIn(3) ? random.pick({1, 1, 1, 2}) : 0);
    test.input += static_cast<char>(digit == stop && !countsDown ? 1 : 0);
  }
  test.source += at(-1, ",[->" + add(random.between(1, 9)) + "<]");
  test.input += static_cast<char>(random.between(30, 255));
  const std::string scan = "[" + moveBy(stride) + "]";
  const std::string clear = "[-" + moveBy(-stride) + "]";
  test.source += "[" + moveBy(2 * stride) + scan + (countsDown ? "+" : "+>[>]<") + moveBy(-stride) +
                 clear + moveBy(-stride) + (countsDown ? "-]" : "]");
  for (int cell = 0; cell < digits * stride; ++cell)
    test.source += ".>";
  return test;
}

std::set<unsigned> widthsWithLaps(bool countsDown) {
  std::set<unsigned> widths;
  forEachSeed(40, [&](std::uint64_t seed) {
    const Case test = counter(seed, countsDown);
    const Recipe recipe = {passes::pipelineFor(2), 0};
    EXPECT_EQ(checkResult(test, recipe), "") << "seed " << seed << ": " << describe(test, {});

    ir::Program program = parseCase(test);
    for (const passes::Remark& remark :
         passes::runPipeline(program, recipe.passes, {.collectRemarks = true}))
      if (remark.text.contains("takes a lap") &&
          runReference(test.source, test.input, test.dialect, caseSteps).fate == Fate::Finished)
        widths.insert(test.dialect.bits);
  });
  return widths;
}

TEST(Laps, OfACounterThatRunsUntilItsStopKeepMeaning) {
  EXPECT_THAT(widthsWithLaps(false), testing::ElementsAre(8, 16, 32, 64));
}

/// A count of 8 bits is converted in one step.
TEST(Laps, OfALongCountKeepMeaning) {
  EXPECT_THAT(widthsWithLaps(true), testing::IsSupersetOf({16, 32, 64}));
}

} // namespace
} // namespace bfaot::test
