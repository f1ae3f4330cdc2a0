// Facts about lanes, on programs that break them rarely and late, and on the other generated ones.
#include "tests/support/claims.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

Recipe pickRecipe(std::uint64_t seed) {
  Random random(~seed);
  Recipe recipe = {passes::pipelineFor(random.pick({2, 2, 3})),
                   random.pick<std::uint64_t>({0, 0, 300}), random.pick({0, 0, 5, 20})};
  for (int count = random.pick({0, 0, 3}); count > 0; --count)
    recipe.passes.insert(
        recipe.passes.begin() + random.between(0, static_cast<int>(recipe.passes.size())),
        passes::findPass(random.pick({"invariants", "trust-surveys", "carrying-scans"})));
  return recipe;
}

TEST(Lanes, PipelinesKeepMeaning) {
  forEachSeed(400, [](auto seed) {
    const Case test = generateLaneCase(seed);
    const Recipe recipe = pickRecipe(seed);
    const auto findPassAtFault = [&](const Case& each) { return checkEachPass(each, recipe); };
    EXPECT_EQ(checkResult(test, recipe), "")
        << "seed " << seed << ": " << describeFailure(test, recipe.flags(), findPassAtFault);
  });
}

TEST(Lanes, ExecutablesAgree) {
  forEachSeed(40, [](auto seed) {
    const Case test = generateLaneCase(seed);
    const auto check = [](const Case& each) { return checkExecutable(each, {}); };
    EXPECT_EQ(check(test), "") << "seed " << seed << ": " << describeFailure(test, {}, check);
  });
}

TEST(Lanes, EveryClaimHoldsWhileProgramsRun) {
  std::uint64_t withLanes = 0;
  forEachSeed(90, [&](auto seed) {
    const Case test = seed % 3 != 0   ? generateLaneCase(seed)
                      : seed % 2 == 0 ? generateCase(seed, Mix::Addressing)
                                      : generateDialectCase(seed);
    Recipe recipe = pickRecipe(seed);
    // Each stage has statements of its own.
    recipe.passes.resize(Random(seed).between(0, static_cast<int>(recipe.passes.size())));
    const auto check = [&](const Case& each) {
      ir::Program program = parseCase(each, recipe.routineRarity);
      passes::runPipeline(program, recipe.passes, {.evalSteps = recipe.evalSteps});
      const ClaimCheck claims = checkClaims(std::move(program), each.input, caseSteps / 4);
      withLanes += claims.withLanes;
      return claims.problem;
    };
    EXPECT_EQ(check(test), "") << "seed " << seed << ": "
                               << describeFailure(test, recipe.flags(), check);
  });
  EXPECT_GT(withLanes, 0U);
}

} // namespace
} // namespace bfaot::test
