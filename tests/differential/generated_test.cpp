// Generated programs, through the passes and through the whole compiler.
//
// BFAOT_SEEDS=FIRST-END runs the seeds from FIRST up to END in place of each test's few.
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>
#include <llvm/Support/PrettyStackTrace.h>

#include <map>
#include <set>

namespace bfaot::test {
namespace {

/// The small budgets stop the evaluator inside loops.
std::uint64_t pickEvalSteps(Random& random) {
  return random.pick({0, 0, random.between(1, 30), random.between(1, 500), 20'000});
}

Recipe pickPipeline(std::uint64_t seed) {
  Random random(~seed);
  return {passes::pipelineFor(random.pick({1, 2, 2, 2, 2, 2, 3, 3})), pickEvalSteps(random),
          random.pick({0, 0, 0, 0, 6, 30})};
}

/// A pipeline with some passes left out, and others put in anywhere.
Recipe pickPassList(std::uint64_t seed) {
  Random random(~seed);
  Recipe recipe = {passes::pipelineFor(random.between(0, 3)), pickEvalSteps(random)};
  const int rarity = random.pick({2, 4, 12});
  std::erase_if(recipe.passes, [&](const passes::Pass*) { return random.oneIn(rarity); });
  for (int count = random.between(1, 12); count > 0; --count)
    recipe.passes.insert(recipe.passes.begin() +
                             random.between(0, static_cast<int>(recipe.passes.size())),
                         passes::findPass(random.pick(passes::allPasses()).name));
  return recipe;
}

void expectAgreement(std::uint64_t seed, const Recipe& recipe,
                     std::string (*check)(const Case&, const Recipe&)) {
  const Case test = generateCase(seed);
  const std::string description = describe(test, recipe.flags());
  const llvm::PrettyStackTraceString onCrash(description.c_str());
  const std::string problem = check(test, recipe);
  if (problem.empty())
    return;
  const Case small = shrink(test, [&](const Case& each) { return check(each, recipe); });
  ADD_FAILURE() << "seed " << seed << ": " << problem
                << "\nshrunk: " << describeFailure(small, recipe.flags(), [&](const Case& each) {
                     return checkEachPass(each, recipe);
                   });
}

TEST(Generated, PipelinesKeepMeaning) {
  forEachSeed(2000, [](auto seed) { expectAgreement(seed, pickPipeline(seed), checkResult); });
}

TEST(Generated, EachPassKeepsMeaning) {
  forEachSeed(300, [](auto seed) { expectAgreement(seed, pickPipeline(seed), checkEachPass); });
}

TEST(Generated, AnyPassListKeepsMeaning) {
  forEachSeed(1000, [](auto seed) { expectAgreement(seed, pickPassList(seed), checkResult); });
}

TEST(Generated, ExecutablesAgree) {
  forEachSeed(60, [](auto seed) { expectRightExecutable(seed); });
}

/// The interpreter ignores the hint for vector code, so only an executable can show it wrong.
TEST(Generated, SweepExecutablesAgree) {
  std::size_t vectorized = 0;
  const auto count = [&](const passes::PassReport& report, const ir::Program&) {
    vectorized += report.pass->name == "vector-sweeps" ? report.rewrites : 0;
  };
  forEachSeed(40, [&](auto seed) {
    const Case test = generateCase(seed, Mix::NarrowSweeps);
    ir::Program program = parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(2), {.afterPass = count});
    const auto check = [](const Case& each) { return checkExecutable(each, {}); };
    EXPECT_EQ(check(test), "") << "seed " << seed << ": " << describeFailure(test, {}, check);
  });
  EXPECT_GT(vectorized, 0U);
}

using GeneratedOnTarget = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, GeneratedOnTarget, testing::ValuesIn(otherTargets()), targetTestName);

TEST_P(GeneratedOnTarget, ExecutablesAgree) {
  forEachSeed(60, [](auto seed) { expectRightExecutable(seed, buildFor(GetParam())); });
}

TEST(Generated, ProgramsTriggerEveryPassAtEveryWidth) {
  constexpr std::size_t programsWanted = 3;
  std::map<std::pair<std::string_view, unsigned>, std::set<std::uint64_t>> triggers;
  for (const passes::Pass& pass : passes::allPasses())
    for (const unsigned bits : {8, 16, 32, 64})
      // It leaves small programs alone without a training input; addressing_test.cpp gives one.
      if (pass.name != "heat")
        triggers[{pass.name, bits}] = {};
  const auto lacking = [&](const auto& entry) { return entry.second.size() < programsWanted; };
  for (std::uint64_t seed = 0; seed < 10'000 && std::ranges::any_of(triggers, lacking); ++seed) {
    const Case test = seed % 4 == 0   ? generateLaneCase(seed)
                      : seed % 8 == 1 ? generateLayoutCase(seed)
                      : seed % 8 == 2 ? generateCase(seed, Mix::Addressing)
                                      : generateCase(seed);
    const auto note = [&](const passes::PassReport& report, const ir::Program&) {
      if (report.rewrites > 0)
        triggers[{report.pass->name, test.dialect.bits}].insert(seed);
    };
    const Recipe recipe = pickPipeline(seed);
    ir::Program program = parseCase(test, recipe.routineRarity);
    passes::runPipeline(program, recipe.passes, {.evalSteps = recipe.evalSteps, .afterPass = note});
  }
  for (const auto& [key, seeds] : triggers)
    EXPECT_GE(seeds.size(), programsWanted) << key.first << " on " << key.second << "-bit cells";
}

TEST(Generated, MostProgramsFinishAndEveryFateOccurs) {
  constexpr int programs = 1000;
  std::map<Fate, int> counts;
  for (int seed = 0; seed < programs; ++seed) {
    const Case test = generateCase(seed);
    ++counts[runReference(test.source, test.input, test.dialect, caseSteps).fate];
  }
  EXPECT_GT(counts[Fate::Finished], programs * 3 / 4);
  for (const Fate fate : {Fate::OffTape, Fate::Endless, Fate::OutOfSteps})
    EXPECT_GT(counts[fate], 0);
}

} // namespace
} // namespace bfaot::test
