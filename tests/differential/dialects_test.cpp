// Generated programs in every dialect: through the passes, as executables, as functions and as C.
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"
#include "tests/support/targets.h"

#include <set>

namespace bfaot::test {
namespace {

using Generate = Case (*)(std::uint64_t);

Build withLevel(Build build, std::uint64_t seed) {
  Random random(~seed);
  build.flags.push_back("-O" + std::to_string(random.pick({0, 1, 2, 2, 2, 3})));
  build.flags.push_back("--eval-steps=" + std::to_string(random.pick({0, 0, 40, 20'000})));
  return build;
}

void expectAgreement(std::uint64_t seed, const Case& test, const std::vector<std::string>& flags,
                     Check check) {
  if (const std::string problem = check(test); !problem.empty())
    ADD_FAILURE() << "seed " << seed << ": " << problem
                  << "\nshrunk: " << describeFailure(test, flags, check);
}

/// Half of the programs that end, and all others, get the tightest step limit that the source
/// meets.
void expectRightProgram(std::uint64_t seed, Build build, Generate generate = generateDialectCase) {
  build = withLevel(std::move(build), seed);
  Case test = generate(seed);
  if (build.way == Build::Way::Function && !test.dialect.tapeSize)
    test.dialect.tapeSize = 500;
  expectAgreement(seed, test, build.flags, [&](Case each) {
    const ReferenceRun run = runReference(each.source, each.input, each.dialect, caseSteps);
    if (run.fate == Fate::Endless || run.fate == Fate::OutOfSteps ||
        (run.fate == Fate::Finished && seed % 2 == 0))
      each.dialect.maxSteps = run.trips;
    return checkExecutable(each, build);
  });
}

TEST(Dialects, PipelinesKeepMeaning) {
  forEachSeed(700, [](auto seed) {
    Random random(~seed);
    const Recipe recipe{passes::pipelineFor(random.pick({0, 1, 2, 2, 2, 3})),
                        random.pick({0U, 0U, 40U, 20'000U})};
    const auto check = seed % 16 == 0 ? checkEachPass : checkResult;
    expectAgreement(seed, generateDialectCase(seed), recipe.flags(),
                    [&](const Case& each) { return check(each, recipe); });
  });
}

TEST(Dialects, ExecutablesAgree) {
  forEachSeed(60, [](auto seed) { expectRightProgram(seed, {}); });
}

TEST(SmallPrograms, PipelinesKeepMeaning) {
  const Recipe recipe{passes::pipelineFor(2)};
  forEachSeed(5000, [&](auto seed) {
    expectAgreement(seed, generateSmallCase(seed), recipe.flags(),
                    [&](const Case& each) { return checkResult(each, recipe); });
  });
}

TEST(SmallPrograms, ExecutablesAgree) {
  forEachSeed(60, [](auto seed) { expectRightProgram(seed, {}, generateSmallCase); });
}

TEST(Dialects, FunctionsAgree) {
  forEachSeed(12, [](auto seed) { expectRightProgram(seed, {.way = Build::Way::Function}); });
}

TEST(Dialects, COutputAgrees) {
  forEachSeed(16, [](auto seed) {
    expectRightProgram(seed, {.way = seed % 4 == 1 ? Build::Way::ClangC : Build::Way::GccC});
  });
}

TEST(Dialects, COutputTakesRoutinesAndNestedChoices) {
  std::string text = "bfir 2\nread [0]\nwhile [0] {\n";
  for (int call = 0; call < 200; ++call)
    text += "call 0\n";
  text += "[0] -= 1\n}\nwrite ([2] ? [3] : 255) ? [1] : 7\nroutines {\n[1] += 1\n}\n";
  const ProcessResult result =
      compileAndRun({text, "\1"}, {.flags = {"--lang=ir", "-O0"}, .way = Build::Way::GccC});
  EXPECT_EQ(result.out + result.err, "\xc8");
}

using DialectsOnTarget = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, DialectsOnTarget, testing::ValuesIn(otherTargets()), targetTestName);

TEST_P(DialectsOnTarget, ExecutablesAgree) {
  forEachSeed(12, [](auto seed) { expectRightProgram(seed, buildFor(GetParam())); });
}

/// Without passes the loops left are those of the source, so the limit is exact.
TEST(Dialects, OneStepLessStopsAnUnoptimizedProgram) {
  forEachSeed(8, [](auto seed) {
    Case test = generateCase(seed);
    const ReferenceRun run = runReference(test.source, test.input, test.dialect, caseSteps);
    if (run.fate != Fate::Finished || run.trips == 0)
      return;
    test.dialect.maxSteps = run.trips - 1;
    EXPECT_EQ(compileAndRun(test, {{"-O0"}}).status, 4) << "seed " << seed;
  });
}

TEST(Dialects, GeneratedProgramsMeetEveryFate) {
  std::set<Fate> fates;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Case test = generateDialectCase(seed);
    fates.insert(runReference(test.source, test.input, test.dialect, caseSteps / 10).fate);
  }
  EXPECT_EQ(fates.size(), 6U);
}

} // namespace
} // namespace bfaot::test
