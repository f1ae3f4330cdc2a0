// Random sweeps over lists long enough for vector code, as real executables.
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/sketch.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

std::string at(int offset, const std::string& code) {
  return moveBy(offset) + code + moveBy(-offset);
}

std::string randomTrip(Random& random, int stride) {
  const int size = std::abs(stride);
  std::string trip;
  for (int count = random.between(1, 2); count > 0; --count) {
    const int field = random.between(-size, size);
    const int target = random.pick({-stride, -stride, 1, -1});
    trip += at(field,
               random.pick<std::string>({"+", "---", "[-]", "[-]++",
                                         "[-" + at(target, random.pick({"+", "+", "---"})) + "]"}));
  }
  return trip;
}

/// Reads a list, sweeps over it, shows it, and goes on to fresh cells.
void addSweep(Case& test, Random& random) {
  const int stride = random.pick({1, 1, 2, 2, 3, 4, 6, 8}) * random.pick({1, -1});
  const int direction = stride > 0 ? 1 : -1;
  const int cells = std::abs(stride) * random.between(0, 110);
  const std::string step = moveBy(direction);
  std::string code = ",[" + step + ",]" + moveBy(-direction * cells);
  for (int cell = 0; cell < cells; ++cell)
    test.input += static_cast<char>(random.between(4, 40));
  test.input += '\0';

  const Case sweep{code + "[" + randomTrip(random, stride) + moveBy(stride) + "]",
                   test.input.substr(test.input.size() - cells - 1), test.dialect};
  if (runReference(sweep.source, sweep.input, sweep.dialect, 100'000).fate == Fate::Finished)
    code = sweep.source;
  // The output scans back over the sweep's work, wherever that stopped.
  code += moveBy(8 * direction);
  for (int cell = 0; cell < cells + 24; ++cell)
    code += "." + moveBy(-direction);
  test.source += code + moveBy(2000);
}

using Sweeps = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, Sweeps, testing::ValuesIn(allTargets()), targetTestName);

TEST_P(Sweeps, VectorCodeAgreesWithTheReference) {
  Build build = buildFor(GetParam());
  build.flags.emplace_back("-O3");
  std::size_t vectorized = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    Random random(seed);
    Case test{"", "", {random.pick({8U, 8U, 8U, 16U, 32U, 64U})}};
    for (int sweep = 0; sweep < 10; ++sweep)
      addSweep(test, random);
    // Some of these tapes end inside a sweep.
    if (seed % 3 == 2) {
      test.source = moveBy(1000) + test.source;
      test.dialect.tapeSize = 1000 + (2000 * random.between(5, 12)) + random.between(0, 200);
    }
    EXPECT_EQ(checkExecutable(test, build), "") << "seed " << seed;

    ir::Program program = parseCase(test);
    const auto count = [&](const passes::PassReport& report, const ir::Program&) {
      vectorized += report.pass->name == "vector-sweeps" ? report.rewrites : 0;
    };
    passes::runPipeline(program, passes::pipelineFor(3), {.afterPass = count});
  }
  EXPECT_GE(vectorized, 20U);
}

} // namespace
} // namespace bfaot::test
