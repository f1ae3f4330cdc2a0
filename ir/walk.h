// Going through statements without naming every kind.
#pragma once

#include "ir/program.h"

#include <algorithm>

namespace bfaot::ir {

/// Lists what each kind of statement is made of. The statement may be const or not.
template <class AnyStmt, class OnOffset, class OnExpr, class OnBlock>
void forEachPart(AnyStmt& stmt, OnOffset offset, OnExpr expr, OnBlock block) {
  const auto factors = [&](auto& tally) {
    expr(tally.amount);
    std::ranges::for_each(tally.times, expr);
  };
  visitKind(Overloaded{
                [&](OneOf<Assign> auto& assign) {
                  for (auto& store : assign.stores) {
                    offset(store.offset);
                    expr(store.value);
                  }
                },
                [&](OneOf<Loop> auto& loop) {
                  offset(loop.offset);
                  std::ranges::for_each(loop.held, offset);
                  block(loop.body);
                },
                [&](OneOf<If> auto& branch) {
                  expr(branch.condition);
                  block(branch.then);
                  block(branch.otherwise);
                },
                [&](OneOf<Repeat> auto& repeat) {
                  expr(repeat.count);
                  block(repeat.body);
                },
                [&](OneOf<Let> auto& let) {
                  for (auto& binding : let.bindings)
                    expr(binding.value);
                  block(let.body);
                },
                [&](OneOf<Survey> auto& survey) {
                  std::ranges::for_each(survey.cells, offset);
                  if (!survey.onTape.empty()) {
                    offset(survey.onTape.low);
                    offset(survey.onTape.high);
                  }
                  expr(survey.limit);
                  block(survey.body);
                },
                [&](OneOf<Place> auto& place) {
                  offset(place.offset);
                  block(place.body);
                },
                [&](OneOf<Dispatch> auto& node) { std::ranges::for_each(node.arms, block); },
                [&](OneOf<Write> auto& write) { expr(write.value); },
                [&](OneOf<Overflow> auto& overflow) { expr(overflow.passed); },
                [&](OneOf<Turn> auto& turn) {
                  offset(turn.cells.low);
                  offset(turn.cells.high);
                },
                [&](OneOf<Expect> auto& expect) { expr(expect.condition); },
                [&](OneOf<Jump> auto& jump) { expr(jump.arm); },
                [&](OneOf<Tally> auto& tally) { factors(tally); },
                [&](OneOf<TallyScan> auto& scan) {
                  offset(scan.offset);
                  factors(scan.tally);
                },
                [&](OneOf<Routines> auto& node) { std::ranges::for_each(node.bodies, block); },
                [&](OneOf<Read, Scan, Goto, Data, Check, Dump> auto& at) { offset(at.offset); },
                [](OneOf<Move, Print, Call, Heat> auto&) {},
            },
            stmt.node);
}

constexpr auto skipPart = [](const auto&) {};

/// Visits the blocks directly inside a statement.
template <class AnyStmt, class Visitor> void forEachBlock(AnyStmt& stmt, Visitor visit) {
  forEachPart(stmt, skipPart, skipPart, visit);
}

/// Visits the expressions of a statement itself, not those of its blocks.
template <class AnyStmt, class Visitor> void forEachExpr(AnyStmt& stmt, Visitor visit) {
  forEachPart(stmt, skipPart, visit, skipPart);
}

/// Visits the offsets of a statement itself, not those in its expressions or blocks.
template <class AnyStmt, class Visitor> void forEachOffset(AnyStmt& stmt, Visitor visit) {
  forEachPart(stmt, visit, skipPart, skipPart);
}

inline bool isIndexedJump(const Repeat& repeat) {
  return repeat.body.size() == 1 && repeat.body.front().is<Move>();
}

inline bool looksForZero(const Scan& scan) {
  return scan.target == 0 && scan.mark == 0;
}

/// Whether the statement keeps plain code behind a guard.
inline bool hasFallback(const Stmt& stmt) {
  return stmt.is<If>() && stmt.as<If>()->guarded && !stmt.as<If>()->otherwise.empty();
}

/// Whether this block of the statement is that code.
inline bool isFallback(const Stmt& stmt, const Block& block) {
  return hasFallback(stmt) && &block == &stmt.as<If>()->otherwise;
}

/// Visits the names that a statement gives to values, for its body.
void forEachValueNamed(const Stmt& stmt, llvm::function_ref<void(Name)> visit);

/// Whether the code uses any named value. New names around it could hide those.
bool usesNames(llvm::ArrayRef<Stmt> code);
/// Names from this one on, of values or of places, hide none that the code uses or gives.
Name firstFreeName(llvm::ArrayRef<Stmt> code);

/// Whether the code has a jump to a dispatch around it.
bool jumpsOut(llvm::ArrayRef<Stmt> code);

/// Visits every statement at any depth, each before those inside it.
void forEachStmt(llvm::ArrayRef<Stmt> block, llvm::function_ref<void(const Stmt&)> visit);

/// Roughly the operations in a statement itself, not counting its blocks. At least 1.
std::size_t ownWeight(const Stmt& stmt);
/// The weight at any depth. Counting stops soon after `limit`, which bounds the time it takes.
std::size_t weight(llvm::ArrayRef<Stmt> block, std::size_t limit = SIZE_MAX);

/// Adds `distance` to every offset of the statement itself, leaving its blocks alone.
void shiftOwnOffsets(Stmt& stmt, Offset distance);

} // namespace bfaot::ir
