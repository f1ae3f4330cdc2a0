// Shorthand for making statements, and for reading the simplest of them.
#pragma once

#include "ir/program.h"

#include <algorithm>
#include <iterator>

namespace bfaot::ir {

inline void append(Block& block, Block more) {
  std::ranges::move(more, std::back_inserter(block));
}

/// Unlike a braced list, this moves the statements, so it takes no time in their size.
template <class... Stmts> Block blockOf(Stmts... statements) {
  Block block;
  (block.push_back(std::move(statements)), ...);
  return block;
}

inline Stmt storeStmt(Offset offset, Expr value, Span span) {
  return {Assign{{{offset, std::move(value)}}}, span};
}

inline Stmt ifStmt(Expr condition, Block then, Span span) {
  return {If{std::move(condition), std::move(then), {}}, span};
}

/// `fast` where the guard holds, and `plain`, which is expected to run rarely, where it does not.
inline Stmt guardedStmt(Expr guard, Block fast, Block plain, Span span) {
  return {If{std::move(guard), std::move(fast), std::move(plain), true}, span};
}

/// These two add nothing where there is nothing to do.
void appendMove(Block& block, Offset distance, Span span);
void appendAssign(Block& block, Assign assign, Span span);
/// Puts the cells on a blank tape, from `first` on. Long runs of zeros are left out.
void appendData(Block& block, Offset first, llvm::ArrayRef<Value> cells, Span span);

/// The loop that a scan stands for, but for its target, which a loop cannot have.
Loop asLoop(const Scan& scan, Width width);

/// The constant that the store adds to its own cell, if that is all it does.
std::optional<Value> addedConstant(const Store& store);

} // namespace bfaot::ir
