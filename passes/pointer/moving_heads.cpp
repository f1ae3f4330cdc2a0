// moving-heads: a group of cells that moves out through an array, swapping places with each record,
// does some arithmetic and moves back, becomes an indexed load or store.
//
// Both ways are convoys (analysis/convoy.h) of the same cells, and each shifts the records that it
// passes by the length of the group. A guard tests that they make as many trips as each other, so
// every record ends where it began. The arithmetic between them touches only the group and cells
// that neither way shifts. All values are modulo 2^bits, so this holds for every width.
#include "ir/substitute.h"
#include "passes/analysis/convoy.h"
#include "passes/analysis/pointer/track.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Statements between the two ways.
constexpr std::size_t longestStay = 8;
/// A larger index leaves every tape, and times the stride it could wrap and come back.
constexpr Value largestIndex = UINT32_MAX;
constexpr Name surveyed = 0;

/// A convoy that takes all its trips at once, only shifts what it passes, and counts nothing.
std::optional<Convoy> asHead(const Stmt& stmt, Width width) {
  const auto* loop = stmt.as<Loop>();
  std::optional<Convoy> convoy = loop != nullptr ? asConvoy(*loop, width) : std::nullopt;
  if (!convoy || !convoy->blank.empty() || !convoy->phase.finishes(loop->offset) ||
      !convoy->perRecord.empty() || !convoy->phase.trip.cells.tallies.empty())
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

bool isStay(const Stmt& stmt) {
  if (const auto* branch = stmt.as<If>(); hasFallback(stmt))
    return !contains(branch->condition, Op::Cell) && llvm::all_of(branch->then, isStay);
  return stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Check>();
}

/// Returns false if the code touches a record that the way out has shifted.
bool passStay(llvm::ArrayRef<Stmt> stay, const Convoy& out, Track& track) {
  bool intact = true;
  const auto touch = [&](Offset offset) {
    intact = intact && !isShifted(out, track.pointer + offset);
  };
  for (const Stmt& stmt : stay) {
    if (const auto* assign = stmt.as<Assign>()) {
      forEachOffset(stmt, touch);
      forEachExpr(stmt, [&](const Expr& value) { forEachCell(value, touch); });
      track.apply(*assign);
    } else if (const auto* move = stmt.as<Move>()) {
      track.pointer += move->distance;
    } else if (const auto* check = stmt.as<Check>()) {
      track.passCheck(check->offset);
    } else {
      track.passGuard(stmt.as<If>()->condition);
      intact = passStay(stmt.as<If>()->then, out, track) && intact;
    }
  }
  return intact && track.condition.is(1);
}

/// `code` is both ways and the stay between them. In the summary a carried cell stands for its
/// value at home, and any other for the one that is found at the far end, which
/// it `stores` to or only loads from.
std::optional<Stmt> roundTrip(const Convoy& out, llvm::ArrayRef<Stmt> code, const Convoy& back,
                              bool& stores) {
  const Span span = join(code.front().span, code.back().span);
  const Expr index = *out.phase.length();
  const Width width = index.width();
  const auto isCarried = [&](Offset offset) { return out.carried.contains(offset); };
  Track track(width);
  Summary& cells = track.cells = out.phase.after(index);
  if (!passStay(code.drop_front().drop_back(), out, track) || back.stride != -out.stride)
    return std::nullopt;
  const Offset pointer = track.pointer;
  if (!std::ranges::equal(out.carried, back.carried, {}, {},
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

  CarriedValues fromHome(surveyed + 1);
  const Expr count = fromHome.name(index);
  Assign atEnd;
  Assign atHome;
  for (const auto& [offset, value] : cells.changes())
    (isCarried(offset) ? atHome : atEnd)
        .stores.push_back(
            {offset, isCarried(offset) ? value : fromHome.nameCells(value, isCarried)});
  stores = !atEnd.stores.empty();
  CarriedValues fromEnd(fromHome.nextName());
  for (Store& store : atHome.stores)
    store.value = fromEnd.nameCells(store.value, std::not_fn(isCarried));

  Block there;
  appendAssign(there, std::move(atEnd), span);
  there.push_back({Goto{0, 0}, span});
  appendAssign(there, std::move(atHome), span);
  Block away = blockOf(Stmt{Repeat{count, blockOf(Stmt{Move{out.stride}, span})}, span});
  append(away, fromEnd.around(std::move(there), span));
  Block fast = fromHome.around(blockOf(Stmt{Place{0, 0, std::move(away)}, span}), span);
  appendMove(fast, pointer, span);

  const Stretch atFarEnd = track.checked.with(back.checked.from(-pointer));
  const Stretch onTheWay = out.checked.with(atFarEnd.from(-out.stride));
  if (onTheWay.empty())
    return guardedStmt(guard, std::move(fast), code.vec(), span);
  guard = guard * atFarEnd.isInside(width) * isZero(local(width, surveyed) - index);
  Block body = blockOf(guardedStmt(guard, std::move(fast), code.vec(), span));
  return Stmt{Survey{surveyed, index, {}, onTheWay, out.stride, std::move(body)}, span};
}

void solveIn(Block& block, Width width, Context& context) {
  Block result;
  result.reserve(block.size());
  for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
    const llvm::ArrayRef<Stmt> stay = rest.drop_front().take_front(longestStay).take_while(isStay);
    const llvm::ArrayRef<Stmt> code = rest.take_front(stay.size() + 2);
    std::optional<Stmt> solved;
    bool stores = false;
    if (code.size() == stay.size() + 2 && code.back().is<Loop>() && !usesNames(stay))
      if (const std::optional<Convoy> out = asHead(code.front(), width))
        if (const std::optional<Convoy> back = asHead(code.back(), width))
          solved = roundTrip(*out, code, *back, stores);
    if (solved) {
      for (const Stmt* way : {&code.front(), &code.back()})
        context.loopBecame(
            way->span,
            stores ? "an indexed store by a moving head: out and back are one indexed access"
                   : "an indexed load by a moving head: out and back are one indexed access");
      result.push_back(std::move(*solved));
      rest = rest.drop_front(code.size());
    } else {
      forEachUsualBlock(rest.front(), [&](Block& inner) { solveIn(inner, width, context); });
      result.push_back(std::move(rest.front()));
      rest = rest.drop_front();
    }
  }
  block = std::move(result);
}

} // namespace

void solveMovingHeads(Program& program, Context& context) {
  solveIn(program.body, program.machine.width, context);
}

} // namespace bfaot::passes
