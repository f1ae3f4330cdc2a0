// Looking into expressions and rebuilding them with parts replaced. All take time in size().
#pragma once

#include "ir/expr.h"

namespace bfaot::ir {

/// Visits each node after its operands.
void forEachNode(const Expr& expr, llvm::function_ref<void(const Expr&)> visit);
void forEachCell(const Expr& expr, llvm::function_ref<void(Offset)> visit);
bool anyCell(const Expr& expr, llvm::function_ref<bool(Offset)> matches);
bool contains(const Expr& expr, Op op);

inline bool mentions(const Expr& expr, Offset offset) {
  return anyCell(expr, [&](Offset read) { return read == offset; });
}

/// Replaces the outermost nodes for which `replacement` has a value, and simplifies the rest.
Expr rewrite(const Expr& expr, llvm::function_ref<std::optional<Expr>(const Expr&)> replacement);
Expr replace(const Expr& expr, const Expr& from, const Expr& to);
/// Replaces the cells for which `valueOf` has a value.
Expr substitute(const Expr& expr, llvm::function_ref<std::optional<Expr>(Offset)> valueOf);

/// Settles each test of `tested` against zero.
Expr assume(const Expr& expr, const Expr& tested, bool nonZero);

/// The same value, seen from a pointer `distance` cells to the left.
Expr shifted(const Expr& expr, Offset distance);

} // namespace bfaot::ir
