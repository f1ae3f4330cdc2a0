// The largest and deepest inputs, with the memory capped.
#include "compiler/frontend/brackets.h"
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using Limits = DriverTest;

/// AddressSanitizer reserves terabytes of address space.
const std::string memoryCap = sanitized ? "" : "ulimit -v 4194304; ";

/// Goes all the way in and prints its input there.
std::string deepestNest() {
  std::string source = ",";
  for (std::size_t depth = 1; depth < frontend::maxLoopDepth; ++depth)
    source += "[";
  return source + ".[-]" + std::string(frontend::maxLoopDepth - 1, ']');
}

TEST_F(Limits, DeepestNestCompilesAtEveryLevel) {
  write("p.bf", deepestNest());
  for (const char* level : levels)
    EXPECT_EQ(shell(memoryCap + "bfaot --verify-each --run p.bf " + level, "x").out, "x") << level;
}

TEST_F(Limits, DeepestNestSurvivesAsIrText) {
  write("p.bf", deepestNest());
  EXPECT_EQ(shell(memoryCap + "bfaot --emit=ir p.bf && bfaot --run --run-steps=1 p.bfir", "x").out,
            "x");
}

TEST_F(Limits, DeeperNestIsRefused) {
  write("p.bf", std::string(5'000'000, '[') + std::string(5'000'000, ']'));
  const ProcessResult result = shell(memoryCap + "bfaot p.bf");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err,
              StartsWith("p.bf:1:10001: error: loops are nested deeper than the limit"));
}

TEST_F(Limits, EndlessInputIsRefused) {
  for (const char* command : {"bfaot /dev/zero", "yes + | bfaot -"}) {
    const ProcessResult result = shell(memoryCap + command);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("larger than the limit of 512 MiB"));
  }
}

TEST_F(Limits, RunningOutOfMemoryIsAnError) {
  if (sanitized)
    GTEST_SKIP() << "AddressSanitizer cannot run with capped memory";
  const ProcessResult result =
      shell("ulimit -v 800000; yes '+>' | head -c 12000000 | bfaot -g -O0 -");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "bfaot: error: out of memory\n");
  EXPECT_TRUE(list().empty());
}

} // namespace
} // namespace bfaot::driver
