// Pure expressions over cells, modulo 2^bits.
//
// Expressions are immutable and share their parts. The builders below keep them in one normal
// form, a polynomial over cells and the other operators, so equal values mostly compare equal.
#pragma once

#include "ir/width.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <compare>
#include <memory>
#include <optional>
#include <vector>

namespace bfaot::ir {

/// Every operator is unsigned and total.
enum class Op : std::uint8_t {
  Constant, ///< number()
  Cell,     ///< The cell at offset() from the pointer.
  Inside,   ///< 1 if the cell at offset() is on the tape, else 0. With a profile: on the part used.
  Product,  ///< All operands multiplied.
  IsZero,   ///< 1 if a is 0, else 0.
  Less,     ///< 1 if a < b, else 0.
  Min,      ///< The smaller of a and b.
  Divide,   ///< a / b, and 0 if b is 0.
  Remainder, ///< a % b, and a if b is 0.
  Select,    ///< b if a is not 0, else c.
  Lookup,    ///< numbers()[a], and the last of them if a is past the end.
  Local,     ///< The value that a statement around this one has named number().
  Sum,       ///< number() plus each operand times its entry in numbers().
};

struct ExprNode;

class Expr {
public:
  explicit Expr(std::shared_ptr<const ExprNode> node) : node(std::move(node)) {}

  Op op() const;
  Width width() const;
  Value number() const;
  Offset offset() const;
  llvm::ArrayRef<Expr> operands() const;
  llvm::ArrayRef<Value> numbers() const;
  const Expr& operand(std::size_t index) const { return operands()[index]; }

  /// Nodes in the tree, a shared part counted each time it appears. Saturates.
  std::uint32_t size() const;
  /// The value is never above this.
  Value upperBound() const;
  std::size_t hash() const;

  bool isConstant() const { return op() == Op::Constant; }
  bool is(Value value) const { return isConstant() && number() == width().wrap(value); }
  bool isCell(Offset at) const { return op() == Op::Cell && offset() == at; }
  bool sharesNodeWith(const Expr& other) const { return node == other.node; }

  /// Both go by structure, so the order does not depend on how an expression was built.
  bool operator==(const Expr& other) const;
  std::strong_ordering operator<=>(const Expr& other) const;

private:
  std::shared_ptr<const ExprNode> node;
};

struct ExprNode {
  Op op = Op::Constant;
  Width width;
  std::uint32_t size = 1;
  Value number = 0;
  llvm::SmallVector<Expr, 2> operands;
  llvm::SmallVector<Value, 2> numbers;
  Value upperBound = 0;
  std::size_t hash = 0;
};

inline Op Expr::op() const {
  return node->op;
}
inline Width Expr::width() const {
  return node->width;
}
inline Value Expr::number() const {
  return node->number;
}
inline Offset Expr::offset() const {
  return static_cast<Offset>(node->number);
}
inline llvm::ArrayRef<Expr> Expr::operands() const {
  return node->operands;
}
inline llvm::ArrayRef<Value> Expr::numbers() const {
  return node->numbers;
}
inline std::uint32_t Expr::size() const {
  return node->size;
}
inline Value Expr::upperBound() const {
  return node->upperBound;
}
inline std::size_t Expr::hash() const {
  return node->hash;
}

/// Builds a node as given. Only the builders call this, since it does not normalize.
Expr makeNode(Op op, Width width, Value number, llvm::ArrayRef<Expr> operands = {},
              llvm::ArrayRef<Value> numbers = {});

Expr constant(Width width, Value value);
Expr cell(Width width, Offset offset);
Expr inside(Width width, Offset offset);
Expr local(Width width, Value name);

Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
Expr operator+(const Expr& a, Value b);
Expr operator-(const Expr& a, Value b);
Expr operator*(const Expr& a, Value b);
Expr operator-(const Expr& a);

Expr isZero(const Expr& a);
Expr isNonZero(const Expr& a);
Expr less(const Expr& a, const Expr& b);
Expr min(const Expr& a, const Expr& b);
Expr divide(const Expr& a, const Expr& b);
Expr remainder(const Expr& a, const Expr& b);
Expr select(const Expr& condition, const Expr& ifNonZero, const Expr& ifZero);
/// The table must not be empty.
Expr lookup(const Expr& index, std::vector<Value> table);

} // namespace bfaot::ir

template <> struct std::hash<bfaot::ir::Expr> {
  std::size_t operator()(const bfaot::ir::Expr& expr) const { return expr.hash(); }
};
