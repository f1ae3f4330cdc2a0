// Addition and multiplication, which keep expressions as polynomials in normal form.
#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace bfaot::ir {
namespace {

/// Past this many terms a product stays as it is: multiplying out would grow without bound.
constexpr std::size_t mostExpandedTerms = 48;

Expr multiplyAtoms(const Expr& a, const Expr& b) {
  llvm::SmallVector<Expr, 4> factors;
  for (const Expr& side : {a, b}) {
    if (side.op() == Op::Product)
      llvm::append_range(factors, side.operands());
    else
      factors.push_back(side);
  }
  std::ranges::sort(factors);
  const auto repeatsTruthValue = [](const Expr& x, const Expr& y) {
    return x.upperBound() <= 1 && x == y;
  };
  factors.erase(std::unique(factors.begin(), factors.end(), repeatsTruthValue), factors.end());
  return factors.size() == 1 ? factors.front() : makeNode(Op::Product, a.width(), 0, factors);
}

} // namespace

void Terms::add(const Expr& expr, Value factor) {
  if (expr.op() != Op::Constant && expr.op() != Op::Sum) {
    terms.push_back({expr, width.wrap(factor)});
    return;
  }
  constant = width.wrap(constant + (expr.number() * factor));
  for (const auto& [atom, atomFactor] : llvm::zip(expr.operands(), expr.numbers()))
    terms.push_back({atom, width.wrap(atomFactor * factor)});
}

Expr Terms::build() {
  std::ranges::sort(terms, {}, &Term::atom);
  llvm::SmallVector<Expr, 8> atoms;
  llvm::SmallVector<Value, 8> factors;
  for (std::size_t i = 0; i < terms.size();) {
    const Expr& atom = terms[i].atom;
    Value factor = 0;
    for (; i < terms.size() && terms[i].atom == atom; ++i)
      factor = width.wrap(factor + terms[i].factor);
    if (factor != 0) {
      atoms.push_back(atom);
      factors.push_back(factor);
    }
  }
  if (atoms.empty())
    return ir::constant(width, constant);
  if (constant == 0 && atoms.size() == 1 && factors.front() == 1)
    return atoms.front();
  return makeNode(Op::Sum, width, width.wrap(constant), atoms, factors);
}

Displaced splitConstant(const Expr& expr) {
  const Value constant = expr.op() == Op::Sum || expr.isConstant() ? expr.number() : 0;
  return {expr - constant, constant};
}

Expr operator+(const Expr& a, const Expr& b) {
  Terms sum(a);
  sum.add(b);
  return sum.build();
}

Expr operator-(const Expr& a, const Expr& b) {
  Terms sum(a);
  sum.add(b, a.width().max());
  return sum.build();
}

Expr operator+(const Expr& a, Value b) {
  if (a.width().wrap(b) == 0)
    return a;
  Terms sum(a);
  sum.constant = a.width().wrap(sum.constant + b);
  return sum.build();
}

Expr operator-(const Expr& a, Value b) {
  return a + -b;
}

Expr operator*(const Expr& a, Value b) {
  if (b == 1)
    return a;
  Terms sum(a.width());
  sum.add(a, b);
  return sum.build();
}

Expr operator-(const Expr& a) {
  return a * a.width().max();
}

Expr operator*(const Expr& a, const Expr& b) {
  if (a.isConstant() || b.isConstant())
    return a.isConstant() ? b * a.number() : a * b.number();
  const Terms left(a);
  const Terms right(b);
  if (left.terms.size() * right.terms.size() > mostExpandedTerms)
    return multiplyAtoms(a, b);

  Terms product(a.width());
  product.add(a, right.constant);
  for (const Term& y : right.terms) {
    product.add(y.atom, y.factor * left.constant);
    for (const Term& x : left.terms)
      product.add(multiplyAtoms(x.atom, y.atom), x.factor * y.factor);
  }
  return product.build();
}

} // namespace bfaot::ir
