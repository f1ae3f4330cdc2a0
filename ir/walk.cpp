#include "ir/walk.h"

#include "ir/substitute.h"

namespace bfaot::ir {

void forEachStmt(llvm::ArrayRef<Stmt> block, llvm::function_ref<void(const Stmt&)> visit) {
  for (const Stmt& stmt : block) {
    visit(stmt);
    forEachBlock(stmt, [&](const Block& inner) { forEachStmt(inner, visit); });
  }
}

std::size_t ownWeight(const Stmt& stmt) {
  if (stmt.is<Scan>())
    return 4;
  std::size_t total = stmt.is<Assign>() ? 0 : 1;
  forEachExpr(stmt, [&](const Expr& expr) { total += (expr.size() + 1) / 2; });
  return std::max<std::size_t>(total, 1);
}

std::size_t weight(llvm::ArrayRef<Stmt> block, std::size_t limit) {
  std::size_t total = 0;
  for (const Stmt& stmt : block) {
    total += ownWeight(stmt);
    forEachBlock(stmt, [&](const Block& inner) {
      if (total <= limit)
        total += weight(inner, limit - total);
    });
    if (total > limit)
      break;
  }
  return total;
}

void shiftOwnOffsets(Stmt& stmt, Offset distance) {
  forEachOffset(stmt, [&](Offset& offset) { offset += distance; });
  forEachExpr(stmt, [&](Expr& expr) { expr = shifted(expr, distance); });
}

} // namespace bfaot::ir
