// Builders for the operators that are not polynomial. Each identity holds for every width.
#include "ir/expr.h"
#include "ir/substitute.h"
#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace bfaot::ir {
namespace {

/// Larger arms are not searched for what their condition implies; it would take quadratic time.
constexpr std::uint32_t largestSimplifiedArm = 256;

Expr truth(Width width, bool value) {
  return constant(width, value ? 1 : 0);
}

/// The function of a truth value that gives `at0` and `at1`.
Expr interpolate(const Expr& truthValue, Value at0, Value at1) {
  return (truthValue * (at1 - at0)) + at0;
}

/// `expr` as it is wherever `zero` is 0, found by solving for an atom with an odd factor.
Expr whereZero(const Expr& zero, const Expr& expr) {
  for (const Term& term : Terms(zero).terms) {
    if (term.factor % 2 == 0)
      continue;
    const Expr solution = term.atom - (zero * zero.width().inverse(term.factor));
    return rewrite(expr, [&](const Expr& node) -> std::optional<Expr> {
      if (node == term.atom)
        return solution;
      // Rebuilding a choice would come back here, perhaps for ever.
      return node.op() == Op::Select ? std::optional(node) : std::nullopt;
    });
  }
  return expr;
}

/// The first arm serves for both if it is off by only a constant where the second applies.
std::optional<Expr> withoutChoice(const Expr& condition, const Expr& ifNonZero,
                                  const Expr& ifZero) {
  if (ifNonZero.size() + ifZero.size() > largestSimplifiedArm)
    return std::nullopt;
  const Expr error = whereZero(condition, ifNonZero - ifZero);
  return error.isConstant() ? std::optional(ifNonZero - (isZero(condition) * error)) : std::nullopt;
}

/// Keeps what both arms add outside the choice, where it can cancel against other terms.
Expr selectDifference(const Expr& condition, const Expr& ifNonZero, const Expr& ifZero) {
  const Terms first(ifNonZero);
  const Terms second(ifZero);
  Terms shared(condition.width());
  for (const Term& term : first.terms)
    if (llvm::is_contained(second.terms, term))
      shared.terms.push_back(term);
  const Expr common = shared.build();
  return common + makeNode(Op::Select, condition.width(), 0,
                           {condition, ifNonZero - common, ifZero - common});
}

Expr selectOnTest(const Expr& condition, Expr ifNonZero, Expr ifZero) {
  if (ifNonZero.size() + ifZero.size() <= largestSimplifiedArm) {
    if (const std::optional<Expr> merged = withoutChoice(condition, ifNonZero, ifZero))
      return *merged;
    ifNonZero = assume(ifNonZero, condition, true);
    ifZero = assume(ifZero, condition, false);
  }
  if (const Expr difference = ifNonZero - ifZero; difference.isConstant())
    return ifZero + (isNonZero(condition) * difference);
  return selectDifference(condition, ifNonZero, ifZero);
}

} // namespace

Expr isZero(const Expr& a) {
  const Width width = a.width();
  if (a.isConstant())
    return truth(width, a.is(0));
  if (a.upperBound() <= 1)
    return -a + 1;

  const Terms sum(a);
  const Term& first = sum.terms.front();
  if (sum.terms.size() == 1 && first.atom.upperBound() <= 1)
    return interpolate(first.atom, sum.constant == 0 ? 1 : 0,
                       width.wrap(sum.constant + first.factor) == 0 ? 1 : 0);
  // An odd factor maps only zero to zero, so it can be divided out.
  if (sum.terms.size() == 1 && first.factor % 2 == 1) {
    const Value wanted = width.wrap(-sum.constant * width.inverse(first.factor));
    if (wanted > first.atom.upperBound())
      return truth(width, false);
    return makeNode(Op::IsZero, width, 0, {first.atom - wanted});
  }
  // x - min(k, x) is zero just when x is at most k.
  for (const Term& term : sum.terms)
    if (const Expr& atom = term.atom; atom.op() == Op::Min && a == atom.operand(1) - atom)
      return -less(atom.operand(0), atom.operand(1)) + 1;
  return makeNode(Op::IsZero, width, 0, {width.toSigned(first.factor) < 0 ? -a : a});
}

Expr isNonZero(const Expr& a) {
  return -isZero(a) + 1;
}

Expr less(const Expr& a, const Expr& b) {
  if (b.isConstant() && a.upperBound() < b.number())
    return truth(a.width(), true);
  if (a == b || b.is(0) || (a.isConstant() && a.number() >= b.upperBound()))
    return truth(a.width(), false);
  if (a.is(0))
    return isNonZero(b);
  if (b.is(1))
    return isZero(a);
  return makeNode(Op::Less, a.width(), 0, {a, b});
}

Expr min(const Expr& a, const Expr& b) {
  if (b < a)
    return min(b, a);
  // Constants sort first.
  if (a == b || a.is(0) || (b.isConstant() && a.number() < b.number()))
    return a;
  if (a.isConstant() && a.number() >= b.upperBound())
    return b;
  if (a.is(1))
    return isNonZero(b);
  return makeNode(Op::Min, a.width(), 0, {a, b});
}

Expr divide(const Expr& a, const Expr& b) {
  if (a.is(0) || b.is(0) || (b.isConstant() && a.upperBound() < b.number()))
    return constant(a.width(), 0);
  if (b.is(1))
    return a;
  if (a.isConstant() && b.isConstant())
    return constant(a.width(), a.number() / b.number());
  return makeNode(Op::Divide, a.width(), 0, {a, b});
}

Expr remainder(const Expr& a, const Expr& b) {
  if (a.is(0) || b.is(0) || (b.isConstant() && a.upperBound() < b.number()))
    return a;
  if (b.is(1))
    return constant(a.width(), 0);
  if (a.isConstant() && b.isConstant())
    return constant(a.width(), a.number() % b.number());
  return makeNode(Op::Remainder, a.width(), 0, {a, b});
}

Expr select(const Expr& condition, const Expr& ifNonZero, const Expr& ifZero) {
  if (ifNonZero == ifZero)
    return ifZero;
  const Expr fails = isZero(condition);
  if (fails.isConstant())
    return fails.is(0) ? ifNonZero : ifZero;
  if (condition.upperBound() > 1 && fails.op() != Op::IsZero)
    if (const std::optional<Expr> merged = withoutChoice(condition, ifNonZero, ifZero))
      return *merged;
  // All spellings of one test end up choosing on the same expression.
  if (fails.op() == Op::IsZero)
    return selectOnTest(fails.operand(0), ifNonZero, ifZero);
  const Expr holds = -fails + 1;
  if (holds.op() == Op::IsZero)
    return selectOnTest(holds.operand(0), ifZero, ifNonZero);
  return fails.op() != Op::Sum ? selectOnTest(fails, ifZero, ifNonZero)
                               : selectOnTest(holds, ifNonZero, ifZero);
}

Expr lookup(const Expr& index, std::vector<Value> table) {
  const Width width = index.width();
  for (Value& entry : table)
    entry = width.wrap(entry);
  if (index.upperBound() < table.size())
    table.resize(index.upperBound() + 1);
  while (table.size() > 1 && table.back() == table[table.size() - 2])
    table.pop_back();
  if (index.isConstant() || table.size() == 1)
    return constant(width, table.back());

  const Value step = table[1] - table[0];
  bool evenlySpaced = true;
  for (std::size_t i = 0; i < table.size(); ++i)
    evenlySpaced = evenlySpaced && table[i] == width.wrap(table[0] + (i * step));
  if (evenlySpaced)
    return (min(index, constant(width, table.size() - 1)) * step) + table[0];
  return makeNode(Op::Lookup, width, 0, {index}, table);
}

} // namespace bfaot::ir
