// The arithmetic idioms on all 65,536 pairs of 8-bit operands. That is too long a run for an
// interpreter, so the executable built without passes gives the answers.
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/idioms.h"
#include "tests/support/generator/sketch.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

/// For each pair in the input: runs the idiom on fresh cells, and prints them all.
std::string onEveryPair(const Idiom& idiom, std::uint64_t spelling, bool clearsScratch) {
  Random random(spelling);
  std::string load;
  std::string show;
  int operands = 0;
  for (int cell = 0; cell < std::ssize(idiom.roles); ++cell) {
    const bool isOperand = idiom.roles[cell] != '0' && operands++ < 2;
    load += cellName(cell) + (isOperand ? "," : clearsScratch ? "[-]" : "");
    show += cellName(cell) + ".";
  }
  const Layout layout = lineLayout(idiom.roles.size(), random.pick({1, -1, 2}));
  return ",[" + moveBy(32) + spell(load + "a" + idiom.sketch + show, layout, random) + moveBy(32) +
         ",]";
}

std::string allPairs() {
  std::string input;
  for (int pair = 0; pair < 256 * 256; ++pair)
    input += {'\1', static_cast<char>(pair / 256), static_cast<char>(pair)};
  return input + '\0';
}

class AllPairs : public testing::TestWithParam<std::size_t> {};

TEST_P(AllPairs, OptimizedArithmeticIsRight) {
  const Idiom& idiom = arithmeticIdioms()[GetParam()];
  const std::string input = allPairs();
  const ProcessResult plain =
      compileAndRun({onEveryPair(idiom, GetParam(), false), input}, {{"-O0"}});
  ASSERT_EQ(plain.status, 0) << plain.err;
  ASSERT_EQ(plain.out.size(), 256 * 256 * idiom.roles.size());
  // Cleared scratch cells are proved zero; the others need a guard.
  for (const bool clearsScratch : {false, true}) {
    const std::string source = onEveryPair(idiom, GetParam(), clearsScratch);
    const ProcessResult optimized = compileAndRun({source, input}, {});
    EXPECT_EQ(optimized.status, 0) << optimized.err;
    EXPECT_EQ(findDifference({.output = plain.out}, {.output = optimized.out}), "") << source;
  }
}

INSTANTIATE_TEST_SUITE_P(, AllPairs, testing::Range<std::size_t>(0, arithmeticIdioms().size()));

} // namespace
} // namespace bfaot::test
