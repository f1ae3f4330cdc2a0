// Generated programs that address memory: trails, arrays, dispatch loops and short scans.
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "ir/walk.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>

#include <map>
#include <set>

namespace bfaot::test {
namespace {

constexpr std::array addressingPasses = {
    "shuttles", "travelling-counters", "round-trips", "rejoin", "periodic-loops",
    "dispatch", "reuse-scans",         "invariants",  "trails", "direct-jumps"};

Recipe pickPipeline(Random& random) {
  return {passes::pipelineFor(random.pick({1, 2, 2, 2, 2, 2, 3})),
          static_cast<std::uint64_t>(random.pick({0, 0, random.between(1, 500), 20'000}))};
}

/// The default pipeline, thinned out, and then more passes on the statements that it has made.
Recipe pickPassList(Random& random) {
  Recipe recipe = pickPipeline(random);
  std::erase_if(recipe.passes, [&](const passes::Pass*) { return random.oneIn(12); });
  for (int count = random.between(1, 6); count > 0; --count)
    recipe.passes.insert(recipe.passes.begin() +
                             random.between(0, static_cast<int>(recipe.passes.size())),
                         passes::findPass(random.pick(addressingPasses)));
  for (int count = random.between(0, 20); count > 0; --count)
    recipe.passes.push_back(passes::findPass(random.pick(passes::allPasses()).name));
  return recipe;
}

void expectAgreement(std::uint64_t seed, Recipe (*pick)(Random&),
                     std::string (*check)(const Case&, const Recipe&)) {
  Random random(~seed);
  const Recipe recipe = pick(random);
  const Case test = generateCase(seed, Mix::Addressing);
  const auto checkAll = [&](const Case& each) { return check(each, recipe); };
  const auto findPassAtFault = [&](const Case& each) { return checkEachPass(each, recipe); };
  EXPECT_EQ(checkAll(test), "") << "seed " << seed << ": "
                                << describeFailure(shrink(test, checkAll), recipe.flags(),
                                                   findPassAtFault);
}

void expectRightAddressing(std::uint64_t seed, Build build) {
  Random random(~seed);
  build.flags.emplace_back(random.pick({"-O1", "-O2", "-O2", "-O2", "-O3"}));
  build.flags.emplace_back("--eval-steps=0");
  const Case test = generateCase(seed, Mix::Addressing);
  const auto check = [&](const Case& each) { return checkExecutable(each, build); };
  EXPECT_EQ(check(test), "") << "seed " << seed << ": "
                             << describeFailure(test, build.flags, check);
}

/// Training on a program that does not end would take all of its budget.
bool ends(const Case& test) {
  const Fate fate = runReference(test.source, test.input, test.dialect, caseSteps).fate;
  return fate == Fate::Finished || fate == Fate::OffTape;
}

TEST(Addressing, PipelinesKeepMeaning) {
  forEachSeed(500, [](auto seed) { expectAgreement(seed, pickPipeline, checkResult); });
}

TEST(Addressing, EachPassKeepsMeaning) {
  forEachSeed(50, [](auto seed) { expectAgreement(seed, pickPipeline, checkEachPass); });
}

TEST(Addressing, AnyPassListKeepsMeaning) {
  forEachSeed(300, [](auto seed) { expectAgreement(seed, pickPassList, checkResult); });
}

TEST(Addressing, ExecutablesAgree) {
  forEachSeed(30, [](auto seed) { expectRightAddressing(seed, {}); });
}

using AddressingOnTarget = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, AddressingOnTarget, testing::ValuesIn(otherTargets()), targetTestName);

TEST_P(AddressingOnTarget, ExecutablesAgree) {
  forEachSeed(8, [](auto seed) { expectRightAddressing(seed, buildFor(GetParam())); });
}

TEST(Addressing, ProgramsTriggerEachOfItsPassesAtEveryWidth) {
  constexpr std::size_t programsWanted = 3;
  std::map<std::pair<std::string_view, unsigned>, std::set<std::uint64_t>> triggers;
  for (const unsigned bits : {8, 16, 32, 64}) {
    triggers[{"heat", bits}] = {};
    for (const char* name : addressingPasses)
      triggers[{name, bits}] = {};
  }
  const auto lacking = [&](const auto& entry) { return entry.second.size() < programsWanted; };
  for (std::uint64_t seed = 0; seed < 3000 && std::ranges::any_of(triggers, lacking); ++seed) {
    const Case test = generateCase(seed, Mix::Addressing);
    if (!ends(test))
      continue;
    const auto note = [&](const passes::PassReport& report, const ir::Program&) {
      const auto found = triggers.find({report.pass->name, test.dialect.bits});
      if (report.rewrites > 0 && found != triggers.end())
        found->second.insert(seed);
    };
    ir::Program program = parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(2),
                        {.afterPass = note, .trainingInput = test.input});
  }
  for (const auto& [key, seeds] : triggers)
    EXPECT_GE(seeds.size(), programsWanted) << key.first << " on " << key.second << "-bit cells";
}

TEST(Addressing, TrainingNeverChangesBehaviour) {
  int marked = 0;
  forEachSeed(100, [&](auto seed) {
    const Case test = generateCase(seed, Mix::Addressing);
    // Every other program is trained on the start of its input alone.
    Case training = test;
    training.input.resize(seed % 2 == 0 ? test.input.size() : test.input.size() * 3 / 4);
    if (!ends(test) || !ends(training))
      return;
    ir::Program program = parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(2), {.trainingInput = training.input});
    ASSERT_EQ(llvm::toString(ir::verify(program)), "") << "seed " << seed;
    ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) { marked += stmt.is<ir::Heat>(); });

    const ReferenceRun expected = runReference(test.source, test.input, test.dialect, caseSteps);
    const ir::Execution run = ir::interpret(program, test.input, 100 * caseSteps);
    EXPECT_EQ(run.output, expected.output) << "seed " << seed;
    EXPECT_EQ(run.ending,
              expected.fate == Fate::Finished ? ir::Ending::Finished : ir::Ending::OffTape)
        << "seed " << seed;
    if (seed % 10 == 0) {
      const TempFolder folder;
      folder.write("trained.bfir", ir::toString(program));
      EXPECT_EQ(folder.bfaot({"--run", "--run-steps=0", "trained.bfir"}, test.input).out,
                expected.output)
          << "seed " << seed;
    }
  });
  EXPECT_GT(marked, 0);
}

} // namespace
} // namespace bfaot::test
