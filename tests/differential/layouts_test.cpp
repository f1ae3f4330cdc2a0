// Programs whose markers stay where they were laid, until a late trip spoils one.
#include "ir/stepper.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/seeds.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

TEST(Layouts, PipelinesKeepMeaning) {
  forEachSeed(300, [](auto seed) {
    const Case test = generateLayoutCase(seed);
    const Recipe recipe = {passes::pipelineFor(2), seed % 3 == 0 ? 300U : 0U};
    const auto findPassAtFault = [&](const Case& each) { return checkEachPass(each, recipe); };
    EXPECT_EQ(checkResult(test, recipe), "")
        << "seed " << seed << ": " << describeFailure(test, recipe.flags(), findPassAtFault);
  });
}

TEST(Layouts, ExecutablesAgree) {
  forEachSeed(30, [](auto seed) {
    const Case test = generateLayoutCase(seed);
    const auto check = [](const Case& each) {
      return checkExecutable(each, {.flags = {"--eval-steps=0"}});
    };
    EXPECT_EQ(check(test), "") << "seed " << seed << ": " << describeFailure(test, {}, check);
  });
}

TEST(Layouts, SomeRunsGoOnInThePlainCode) {
  std::vector<const passes::Pass*> pipeline = passes::pipelineFor(2);
  pipeline.erase(std::ranges::find(pipeline, passes::findPass("static-layout")) + 1,
                 pipeline.end());
  int exits = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Case test = generateLayoutCase(seed);
    ir::Program program = parseCase(test);
    passes::runPipeline(program, pipeline, {});
    ir::Stepper run(program, test.input);
    const auto isInPlainCode = [&] {
      return run.upcoming() != nullptr && run.upcoming()->is<ir::Heat>();
    };
    while (run.steps() < caseSteps && !isInPlainCode() &&
           run.step() == ir::Stepper::Status::Running) {
    }
    exits += isInPlainCode() ? 1 : 0;
  }
  EXPECT_GE(exits, 3);
}

} // namespace
} // namespace bfaot::test
