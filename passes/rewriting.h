// What most passes need in order to edit blocks.
#pragma once

#include "ir/program.h"
#include "ir/walk.h"
#include "passes/context.h"

namespace bfaot::passes {

/// Visits every block, each after the blocks inside it.
void forEachBlockInsideOut(ir::Block& block, llvm::function_ref<void(ir::Block&)> visit);

/// Offers every statement, each after those inside it, and splices in what `replacement` returns.
void replaceStatements(ir::Block& block,
                       llvm::function_ref<std::optional<ir::Block>(ir::Stmt&)> replacement);

/// The same for loops alone.
void replaceLoops(ir::Block& block,
                  llvm::function_ref<std::optional<ir::Block>(ir::Loop&, ir::Span)> replacement);

void append(ir::Block& block, ir::Block more);

/// Unlike a braced list, this moves the statements, so it takes no time in their size.
template <class... Stmts> ir::Block blockOf(Stmts... statements) {
  ir::Block block;
  (block.push_back(std::move(statements)), ...);
  return block;
}

inline ir::Stmt storeStmt(ir::Offset offset, ir::Expr value, ir::Span span) {
  return {ir::Assign{{{offset, std::move(value)}}}, span};
}

inline ir::Stmt ifStmt(ir::Expr condition, ir::Block then, ir::Span span) {
  return {ir::If{std::move(condition), std::move(then), {}}, span};
}

/// `fast` where the guard holds, and `plain`, which is expected to run rarely, where it does not.
inline ir::Stmt guardedStmt(ir::Expr guard, ir::Block fast, ir::Block plain, ir::Span span) {
  return {ir::If{std::move(guard), std::move(fast), std::move(plain), true}, span};
}

/// The loop that a scan for zero stands for.
ir::Loop asLoop(const ir::Scan& scan, ir::Width width);

/// The constant that the store adds to its own cell, if that is all it does.
std::optional<ir::Value> addedConstant(const ir::Store& store);

/// Straight-line code on one line, for a remark. The cell at `origin` is shown as [0].
std::string describe(const ir::Block& code, ir::Offset origin);

} // namespace bfaot::passes
