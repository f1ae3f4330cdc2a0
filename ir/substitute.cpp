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

/// Nothing if the expression stays as it is, which most do.
template <class Replacement>
std::optional<Expr> rewritten(const Expr& expr, const Replacement& replacement) {
  if (std::optional<Expr> replaced = replacement(expr))
    return replaced->sharesNodeWith(expr) ? std::nullopt : std::move(replaced);
  llvm::SmallVector<Expr, 4> operands;
  for (std::size_t index = 0; index < expr.operands().size(); ++index) {
    std::optional<Expr> operand = rewritten(expr.operand(index), replacement);
    if (operand && operands.empty())
      llvm::append_range(operands, expr.operands());
    if (operand)
      operands[index] = std::move(*operand);
  }
  return operands.empty() ? std::nullopt : std::optional(withOperands(expr, operands));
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
  return rewritten(expr, replacement).value_or(expr);
}

Expr replace(const Expr& expr, const Expr& from, const Expr& to) {
  const auto replacement = [&](const Expr& node) {
    return node == from ? std::optional(to) : std::nullopt;
  };
  return rewritten(expr, replacement).value_or(expr);
}

Expr substitute(const Expr& expr, llvm::function_ref<std::optional<Expr>(Offset)> valueOf) {
  const auto replacement = [&](const Expr& node) {
    return node.op() == Op::Cell ? valueOf(node.offset()) : std::nullopt;
  };
  return rewritten(expr, replacement).value_or(expr);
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
