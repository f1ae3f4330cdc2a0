// Going through statements without naming every kind.
#pragma once

#include "ir/program.h"

namespace bfaot::ir {

/// Visits the blocks directly inside a statement, which may be const or not.
template <class AnyStmt, class Visitor> void forEachBlock(AnyStmt& stmt, Visitor visit) {
  if (auto* loop = stmt.template as<Loop>()) {
    visit(loop->body);
  } else if (auto* branch = stmt.template as<If>()) {
    visit(branch->then);
    visit(branch->otherwise);
  } else if (auto* detour = stmt.template as<Detour>()) {
    visit(detour->body);
  }
}

/// Visits the expressions of a statement itself, not those of its blocks.
template <class AnyStmt, class Visitor> void forEachExpr(AnyStmt& stmt, Visitor visit) {
  if (auto* assign = stmt.template as<Assign>()) {
    for (auto& store : assign->stores)
      visit(store.value);
  } else if (auto* write = stmt.template as<Write>()) {
    visit(write->value);
  } else if (auto* branch = stmt.template as<If>()) {
    visit(branch->condition);
  } else if (auto* tally = stmt.template as<Tally>()) {
    visit(tally->amount);
  }
}

/// Visits the offsets of a statement itself, not those in its expressions or blocks.
template <class AnyStmt, class Visitor> void forEachOffset(AnyStmt& stmt, Visitor visit) {
  std::visit(
      [&](auto& node) {
        if constexpr (requires { node.offset; })
          visit(node.offset);
        if constexpr (requires { node.stores; })
          for (auto& store : node.stores)
            visit(store.offset);
        if constexpr (requires { node.held; })
          for (auto& offset : node.held)
            visit(offset);
      },
      stmt.node);
}

/// Visits every statement at any depth, each before those inside it.
void forEachStmt(llvm::ArrayRef<Stmt> block, llvm::function_ref<void(const Stmt&)> visit);

/// Roughly the operations in a statement itself, not counting its blocks. At least 1.
std::size_t ownWeight(const Stmt& stmt);
/// The weight at any depth. Counting stops soon after `limit`, which bounds the time it takes.
std::size_t weight(llvm::ArrayRef<Stmt> block, std::size_t limit = SIZE_MAX);

/// Adds `distance` to every offset of the statement itself, leaving its blocks alone.
void shiftOwnOffsets(Stmt& stmt, Offset distance);

} // namespace bfaot::ir
