// Expression nodes: what each caches about itself, and how two of them compare.
#include "ir/expr.h"

#include <algorithm>
#include <array>

namespace bfaot::ir {
namespace {

constexpr std::uint32_t largestSize = 1U << 30;

/// Fixed here, since the order of anything hashed must not change from run to run.
std::size_t mix(std::size_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

/// Reads the factors as signed. The bound holds if the sum can wrap in neither direction.
Value boundOfSum(const ExprNode& sum) {
  const Value max = sum.width.max();
  Value lowest = sum.number;
  Value highest = sum.number;
  for (std::size_t i = 0; i < sum.operands.size(); ++i) {
    const bool negative = sum.width.toSigned(sum.numbers[i]) < 0;
    const Value factor = negative ? sum.width.wrap(-sum.numbers[i]) : sum.numbers[i];
    Value extent = 0;
    if (__builtin_mul_overflow(factor, sum.operands[i].upperBound(), &extent) ||
        extent > (negative ? lowest : max - highest))
      return max;
    if (negative)
      lowest -= extent;
    else
      highest += extent;
  }
  return highest;
}

Value boundOfProduct(const ExprNode& product) {
  Value bound = 1;
  for (const Expr& factor : product.operands)
    if (__builtin_mul_overflow(bound, factor.upperBound(), &bound) || bound > product.width.max())
      return product.width.max();
  return bound;
}

Value boundOf(const ExprNode& node) {
  const auto operandBound = [&](std::size_t index) { return node.operands[index].upperBound(); };
  switch (node.op) {
  case Op::Constant:
    return node.number;
  case Op::Cell:
  case Op::Local:
    break;
  case Op::Inside:
  case Op::IsZero:
  case Op::Less:
    return 1;
  case Op::Product:
    return boundOfProduct(node);
  case Op::Min:
    return std::min(operandBound(0), operandBound(1));
  case Op::Divide:
    return operandBound(0);
  case Op::Remainder:
    return node.operands[1].isConstant() ? std::min(operandBound(0), operandBound(1) - 1)
                                         : operandBound(0);
  case Op::Select:
    return std::max(operandBound(1), operandBound(2));
  case Op::Lookup:
    return *std::ranges::max_element(node.numbers);
  case Op::Sum:
    return boundOfSum(node);
  }
  return node.width.max();
}

template <class Item> std::strong_ordering compare(llvm::ArrayRef<Item> a, llvm::ArrayRef<Item> b) {
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

/// The same few cells and constants are asked for over and over, so the latest are kept.
Expr leaf(Op op, Width width, Value number) {
  constexpr std::size_t slots = 256;
  thread_local std::array<std::optional<Expr>, 2 * slots> recent;
  std::optional<Expr>& slot = recent[(number % slots) + (op == Op::Cell ? slots : 0)];
  if (!slot || slot->number() != number || slot->width() != width)
    slot = makeNode(op, width, number);
  return *slot;
}

} // namespace

Expr makeNode(Op op, Width width, Value number, llvm::ArrayRef<Expr> operands,
              llvm::ArrayRef<Value> numbers) {
  auto node = std::make_shared<ExprNode>();
  node->op = op;
  node->width = width;
  node->number = number;
  node->operands.append(operands.begin(), operands.end());
  node->numbers.append(numbers.begin(), numbers.end());
  node->hash = mix(static_cast<std::size_t>(op) << 56, number);
  for (const Expr& operand : operands) {
    node->size = std::min(node->size + operand.size(), largestSize);
    node->hash = mix(node->hash, operand.hash());
  }
  for (const Value entry : numbers)
    node->hash = mix(node->hash, entry);
  node->upperBound = boundOf(*node);
  return Expr(std::move(node));
}

Expr constant(Width width, Value value) {
  return leaf(Op::Constant, width, width.wrap(value));
}

Expr cell(Width width, Offset offset) {
  return leaf(Op::Cell, width, static_cast<Value>(offset));
}

Expr inside(Width width, Offset offset) {
  return makeNode(Op::Inside, width, static_cast<Value>(offset));
}

Expr local(Width width, Value name) {
  return makeNode(Op::Local, width, name);
}

bool Expr::operator==(const Expr& other) const {
  if (sharesNodeWith(other))
    return true;
  return hash() == other.hash() && std::is_eq(*this <=> other);
}

std::strong_ordering Expr::operator<=>(const Expr& other) const {
  if (sharesNodeWith(other))
    return std::strong_ordering::equal;
  if (op() != other.op())
    return op() <=> other.op();
  if (const auto order = compare(operands(), other.operands()); std::is_neq(order))
    return order;
  // Signed, so that shifting every cell of an expression keeps its operands in order.
  if (offset() != other.offset())
    return offset() <=> other.offset();
  return compare(numbers(), other.numbers());
}

} // namespace bfaot::ir
