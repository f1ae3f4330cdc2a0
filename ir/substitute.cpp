#include "ir/substitute.h"

#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/ErrorHandling.h>

namespace bfaot::ir {
namespace {

Expr withOperands(const Expr& expr, llvm::ArrayRef<Expr> operands) {
  switch (expr.op()) {
  case Op::Constant:
  case Op::Cell:
  case Op::Inside:
  case Op::Local:
    return expr;
  case Op::Sum: {
    Terms sum(expr.width());
    sum.constant = expr.number();
    for (const auto& [operand, factor] : llvm::zip(operands, expr.numbers()))
      sum.add(operand, factor);
    return sum.build();
  }
  case Op::Product: {
    Expr product = operands.front();
    for (const Expr& factor : operands.drop_front())
      product = product * factor;
    return product;
  }
  case Op::IsZero:
    return isZero(operands[0]);
  case Op::Less:
    return less(operands[0], operands[1]);
  case Op::Min:
    return min(operands[0], operands[1]);
  case Op::Divide:
    return divide(operands[0], operands[1]);
  case Op::Remainder:
    return remainder(operands[0], operands[1]);
  case Op::Select:
    return select(operands[0], operands[1], operands[2]);
  case Op::Lookup:
    return lookup(operands[0], expr.numbers().vec());
  }
  llvm_unreachable("unknown operator");
}

} // namespace

void forEachNode(const Expr& expr, llvm::function_ref<void(const Expr&)> visit) {
  for (const Expr& operand : expr.operands())
    forEachNode(operand, visit);
  visit(expr);
}

void forEachCell(const Expr& expr, llvm::function_ref<void(Offset)> visit) {
  forEachNode(expr, [&](const Expr& node) {
    if (node.op() == Op::Cell)
      visit(node.offset());
  });
}

bool anyCell(const Expr& expr, llvm::function_ref<bool(Offset)> matches) {
  if (expr.op() == Op::Cell)
    return matches(expr.offset());
  return llvm::any_of(expr.operands(),
                      [&](const Expr& operand) { return anyCell(operand, matches); });
}

bool contains(const Expr& expr, Op op) {
  return expr.op() == op ||
         llvm::any_of(expr.operands(), [&](const Expr& operand) { return contains(operand, op); });
}

Expr rewrite(const Expr& expr, llvm::function_ref<std::optional<Expr>(const Expr&)> replacement) {
  if (std::optional<Expr> replaced = replacement(expr))
    return *replaced;
  llvm::SmallVector<Expr, 4> operands;
  bool changed = false;
  for (const Expr& operand : expr.operands()) {
    operands.push_back(rewrite(operand, replacement));
    changed = changed || !operands.back().sharesNodeWith(operand);
  }
  return changed ? withOperands(expr, operands) : expr;
}

Expr replace(const Expr& expr, const Expr& from, const Expr& to) {
  return rewrite(expr,
                 [&](const Expr& node) { return node == from ? std::optional(to) : std::nullopt; });
}

Expr substitute(const Expr& expr, llvm::function_ref<std::optional<Expr>(Offset)> valueOf) {
  return rewrite(expr, [&](const Expr& node) {
    return node.op() == Op::Cell ? valueOf(node.offset()) : std::nullopt;
  });
}

Expr assume(const Expr& expr, const Expr& tested, bool nonZero) {
  const bool isTruthValue = tested.upperBound() <= 1;
  return rewrite(expr, [&](const Expr& node) -> std::optional<Expr> {
    if (isTruthValue && node == tested)
      return constant(expr.width(), nonZero ? 1 : 0);
    if (tested.op() == Op::Less && node.op() == Op::Min && node.operands() == tested.operands())
      return node.operand(nonZero ? 0 : 1);
    if (node.op() == Op::IsZero && node.operand(0) == tested)
      return constant(expr.width(), nonZero ? 0 : 1);
    if (node.op() == Op::Select && node.operand(0) == tested)
      return assume(node.operand(nonZero ? 1 : 2), tested, nonZero);
    return std::nullopt;
  });
}

Expr shifted(const Expr& expr, Offset distance) {
  if (distance == 0 || expr.isConstant() || expr.op() == Op::Local)
    return expr;
  if (expr.op() == Op::Cell)
    return cell(expr.width(), expr.offset() + distance);
  // Shifting keeps the order of operands, so the result is in normal form as it stands.
  llvm::SmallVector<Expr, 4> operands;
  for (const Expr& operand : expr.operands())
    operands.push_back(shifted(operand, distance));
  const Value number = expr.number() + (operands.empty() ? static_cast<Value>(distance) : 0);
  return makeNode(expr.op(), expr.width(), number, operands, expr.numbers());
}

} // namespace bfaot::ir
