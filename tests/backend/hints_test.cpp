// What fuzz_machine_code checks, on generated programs.
#include "tests/fuzz/machine_code.h"
#include "tests/support/differential.h"
#include "tests/support/seeds.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

TEST(Hints, NeverChangeWhatMachineCodeDoes) {
  std::size_t compared = 0;
  forEachSeed(30, [&](std::uint64_t seed) {
    const Case test = generateCase(seed, static_cast<Mix>(seed % 3));
    ir::Program program = parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(seed % 4), {});
    const std::optional<std::string> problem = checkMachineCode(program, test.input, seed);
    compared += problem ? 1 : 0;
    EXPECT_EQ(problem.value_or(""), "") << "seed " << seed;
  });
  EXPECT_GT(compared, 0);
}

} // namespace
} // namespace bfaot::test
