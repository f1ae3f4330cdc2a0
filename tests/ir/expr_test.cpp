// The expression builders: their normal form, and that simplifying never changes a value.
#include "ir/substitute.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "tests/support/generator/random.h"

#include <gtest/gtest.h>

#include <array>

namespace bfaot::ir {
namespace {

std::string normalized(std::string_view text) {
  return toString(llvm::cantFail(parseExpr(text, {8})));
}

TEST(Expr, EqualPolynomialsHaveOneForm) {
  EXPECT_EQ(normalized("([0] + [1]) * ([0] - [1]) + [1] * [1]"), normalized("[0] * [0]"));
  EXPECT_EQ(normalized("128 * [0] + 128 * [0] + 255 + 1"), "0");
  EXPECT_EQ(normalized("3 * [0] - 6 == 0"), normalized("[0] == 2"));
}

TEST(Expr, ChoicesThatMakeNoDifferenceGo) {
  EXPECT_EQ(normalized("[0] ? [1] + 2 * [0] : [1]"), normalized("[1] + 2 * [0]"));
  EXPECT_EQ(normalized("[0] ? ([0] ? 1 : [2]) : 0"), "[0] != 0");
}

TEST(Expr, ShiftingKeepsTheNormalForm) {
  const Expr sum = cell({8}, -1) + (cell({8}, 2) * cell({8}, -3));
  EXPECT_EQ(shifted(sum, 2), cell({8}, 1) + (cell({8}, 4) * cell({8}, -1)));
}

/// Builds random expressions beside their values, which plain arithmetic gives.
class Sampler {
public:
  struct Sample {
    Expr expr;
    Value value;
  };

  Sampler(std::uint64_t seed, Width width) : random(seed), width(width) {
    for (Value& value : cells)
      value = number();
  }

  Sample sample(int depth) {
    if (depth == 0 || random.oneIn(6)) {
      const int offset = random.between(0, 2);
      const Value value = number();
      return random.oneIn(3) ? Sample{constant(width, value), value}
                             : Sample{cell(width, offset), cells.at(offset)};
    }
    Sample result = combine(sample(depth - 1), sample(depth - 1), depth);
    result.value = width.wrap(result.value);
    return result;
  }

  Expr withCellValues(const Expr& expr) const {
    return substitute(expr,
                      [&](Offset at) { return std::optional(constant(width, cells.at(at))); });
  }

private:
  Value number() {
    return random.pick<Value>(
        {0, 0, 1, 1, 2, 3, 4, 9, width.max(), width.max() - 1, (width.max() / 2) + 1});
  }

  Sample combine(const Sample& a, const Sample& b, int depth) {
    const Value x = a.value;
    const Value y = b.value;
    switch (random.between(0, 10)) {
    case 0:
      return {a.expr + b.expr, x + y};
    case 1:
      return {a.expr - b.expr, x - y};
    case 2:
      return {a.expr * b.expr, x * y};
    case 3:
      return {isZero(a.expr), x == 0 ? 1U : 0U};
    case 4:
      return {less(a.expr, b.expr), x < y ? 1U : 0U};
    case 5:
      return {min(a.expr, b.expr), std::min(x, y)};
    case 6:
      return {divide(a.expr, b.expr), y == 0 ? 0 : x / y};
    case 7:
      return {remainder(a.expr, b.expr), y == 0 ? x : x % y};
    case 8: {
      const std::vector<Value> table = {number(), number(), number()};
      return {lookup(a.expr, table), table[std::min<Value>(x, 2)]};
    }
    default: {
      const Sample c = sample(depth - 1);
      return {select(a.expr, b.expr, c.expr), x != 0 ? y : c.value};
    }
    }
  }

  test::Random random;
  Width width;
  std::array<Value, 3> cells = {};
};

TEST(Expr, SimplifyingKeepsValuesAndBoundsAtEveryWidth) {
  for (const unsigned bits : {8, 16, 32, 64}) {
    for (std::uint64_t seed = 0; seed < 5000; ++seed) {
      Sampler sampler(seed, {bits});
      const auto [expr, value] = sampler.sample(4);
      ASSERT_TRUE(sampler.withCellValues(expr).is(value)) << toString(expr) << ", seed " << seed;
      ASSERT_LE(value, expr.upperBound()) << toString(expr) << ", seed " << seed;
    }
  }
}

} // namespace
} // namespace bfaot::ir
