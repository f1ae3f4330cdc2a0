// moving-heads: a group of cells that moves out through an array, swapping places with each record,
// does some arithmetic and moves back, becomes an indexed load or store.
//
// Both ways are convoys (analysis/convoy.h) of the same cells, and each shifts the records that it
// passes by the length of the group. A guard tests that they make as many trips as each other, so
// every record ends where it began. The arithmetic between them touches only the group and cells
// that neither way shifts. All values are modulo 2^bits, so this holds for every width.
#include "ir/movement.h"
#include "ir/substitute.h"
#include "passes/analysis/convoy.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Statements between the two ways.
constexpr std::size_t longestStay = 6;
/// A larger index leaves every tape, and times the stride it could wrap and come back.
constexpr Value largestIndex = UINT32_MAX;

/// A convoy that takes all its trips at once, and only shifts what it passes.
std::optional<Convoy> asHead(const Stmt& stmt, const Program& program) {
  const auto* loop = stmt.as<Loop>();
  std::optional<Convoy> convoy = loop != nullptr ? asConvoy(*loop, program) : std::nullopt;
  if (!convoy || convoy->needsSurvey() || !convoy->phase.finishes(loop->offset))
    return std::nullopt;
  for (const auto& [offset, value] : convoy->left)
    if (!convoy->carried.contains(offset) || !value.isCell(convoy->freshAhead(offset)))
      return std::nullopt;
  // Each carried cell is in a lane that shifts, and none is behind what is left.
  const bool compact = llvm::all_of(convoy->carried, [&](Offset offset) {
    return convoy->left.contains(offset) || convoy->carried.contains(offset - convoy->stride);
  });
  return compact ? std::move(convoy) : std::nullopt;
}

bool isShifted(const Convoy& out, Offset offset) {
  return llvm::any_of(out.left, [&](const auto& left) {
    return (left.first - offset) % out.stride == 0 && (left.first - offset) / out.stride > 0;
  });
}

/// In these summaries a carried cell stands for its value at home, and any other for the one that
/// is found at the far end.
std::optional<Stmt> roundTrip(const Convoy& out, llvm::ArrayRef<Stmt> stay, const Convoy& back,
                              Span span) {
  const Expr index = *out.phase.length();
  const Width width = index.width();
  const auto isCarried = [&](Offset offset) { return out.carried.contains(offset); };
  Summary cells = out.phase.after(index);
  Offset pointer = 0;
  bool touchesShifted = false;
  for (const Stmt& stmt : stay) {
    const auto touch = [&](Offset offset) { touchesShifted |= isShifted(out, pointer + offset); };
    forEachOffset(stmt, touch);
    forEachExpr(stmt, [&](const Expr& value) { forEachCell(value, touch); });
    if (const auto* assign = stmt.as<Assign>())
      cells.apply(*assign, pointer);
    pointer += *shiftOf(stmt);
  }
  if (touchesShifted || back.stride != -out.stride ||
      !std::ranges::equal(out.carried, back.carried, {}, {},
                          [&](Offset offset) { return offset + pointer; }))
    return std::nullopt;

  const auto beforeWayBack = [&](const Expr& value) {
    return cells.after(shifted(value, pointer));
  };
  Expr guard = out.phase.guard() * beforeWayBack(back.phase.guard()) *
               isZero(beforeWayBack(*back.phase.length()) - index);
  if (width.max() > largestIndex)
    guard = guard * less(index, constant(width, largestIndex));
  cells.apply(back.phase.after(*back.phase.length()).toAssign(), pointer);
  if (guard.is(0) || anyCell(guard, std::not_fn(isCarried)) || cells.unwieldy())
    return std::nullopt;

  CarriedValues fromHome;
  const Expr count = fromHome.name(index);
  Assign atEnd;
  Assign atHome;
  for (const auto& [offset, value] : cells.changes())
    (isCarried(offset) ? atHome : atEnd)
        .stores.push_back(
            {offset, isCarried(offset) ? value : fromHome.nameCells(value, isCarried)});
  CarriedValues fromEnd(fromHome.nextName());
  for (Store& store : atHome.stores)
    store.value = fromEnd.nameCells(store.value, std::not_fn(isCarried));

  Block there;
  appendAssign(there, std::move(atEnd), span);
  there.push_back({Goto{0, 0}, span});
  appendAssign(there, std::move(atHome), span);
  Block away = blockOf(Stmt{Repeat{count, blockOf(Stmt{Move{out.stride}, span})}, span});
  append(away, fromEnd.around(std::move(there), span));
  Block code = fromHome.around(blockOf(Stmt{Place{0, 0, std::move(away)}, span}), span);
  appendMove(code, pointer, span);
  return guardedStmt(guard, std::move(code), {}, span);
}

void solveIn(Block& block, const Program& program, Context& context) {
  Block result;
  result.reserve(block.size());
  for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
    const llvm::ArrayRef<Stmt> stay =
        rest.drop_front().take_front(longestStay).take_while([](const Stmt& stmt) {
          return stmt.is<Assign>() || stmt.is<Move>();
        });
    const llvm::ArrayRef<Stmt> code = rest.take_front(stay.size() + 2);
    std::optional<Stmt> solved;
    if (code.size() == stay.size() + 2 && code.back().is<Loop>() && !usesNames(stay))
      if (const std::optional<Convoy> out = asHead(code.front(), program))
        if (const std::optional<Convoy> back = asHead(code.back(), program))
          solved = roundTrip(*out, stay, *back, join(code.front().span, code.back().span));
    if (solved) {
      for (const Stmt* way : {&code.front(), &code.back()})
        context.loopBecame(way->span, "a moving head: out and back are one indexed access");
      solved->as<If>()->otherwise = code.vec();
      result.push_back(std::move(*solved));
      rest = rest.drop_front(code.size());
    } else {
      forEachUsualBlock(rest.front(), [&](Block& inner) { solveIn(inner, program, context); });
      result.push_back(std::move(rest.front()));
      rest = rest.drop_front();
    }
  }
  block = std::move(result);
}

} // namespace

void solveMovingHeads(Program& program, Context& context) {
  solveIn(program.body, program, context);
}

} // namespace bfaot::passes
