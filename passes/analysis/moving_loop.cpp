#include "passes/analysis/moving_loop.h"

#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/sweep.h"
#include "ir/walk.h"
#include "passes/analysis/executor.h"
#include "passes/budgets.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// Each cell that the trip touches and a later trip stores, and those ahead of it in its lane.
std::optional<std::set<Offset>> carriedCells(const Track& trip, const Sweep& sweep, Offset tested) {
  std::set<Offset> carried;
  const auto carry = [&](Offset offset) {
    for (; sweep.storedEarlier(offset) && carried.size() <= budgets::cellsFollowed.limit;
         offset += sweep.stride)
      carried.insert(offset);
  };
  carry(tested);
  forEachCell(trip.guard(), carry);
  trip.cells.tallies.forEachCell(carry);
  for (const Store& store : sweep.trip.stores) {
    carry(store.offset);
    forEachCell(store.value, carry);
  }
  if (budgets::cellsFollowed.isPassedBy(carried.size()))
    return std::nullopt;
  return carried;
}

/// The hindmost store of each lane.
std::map<Offset, Expr> leftBehind(const Track& trip, const Sweep& sweep) {
  const Sweep backward{sweep.trip, -sweep.stride};
  std::map<Offset, Expr> left;
  for (const Store& store : sweep.trip.stores)
    if (!backward.storedEarlier(store.offset))
      left.emplace(store.offset, trip.cells.valueOf(store.offset));
  return left;
}

/// Finds whether a constant reaches the cell, perhaps handed on by others over several trips.
void settle(Offset offset, const Summary& next, std::map<Offset, Value>& known) {
  std::vector<Offset> passed;
  Expr value = cell(next.width(), offset);
  while (value.op() == Op::Cell && passed.size() <= next.changes().size()) {
    passed.push_back(value.offset());
    value = next.valueOf(value.offset());
  }
  if (value.isConstant())
    for (const Offset each : passed)
      known[each] = value.number();
}

std::optional<MovingLoop> movingLoopOf(Track trip, Offset tested,
                                       const std::map<Offset, Value>& marks) {
  for (const auto& [offset, value] : marks)
    trip.guess(offset, value);
  const Assign stores = trip.changes().toAssign();
  const Sweep sweep{stores, trip.pointer};
  const std::optional<std::set<Offset>> carried =
      sweep.stride == 0 ? std::nullopt : carriedCells(trip, sweep, tested);
  // Whether a cell is on the tape changes from trip to trip.
  if (!carried || carried->contains(tested) == marks.contains(tested) ||
      contains(trip.condition, Op::Inside) || llvm::any_of(stores.stores, [](const Store& store) {
        return contains(store.value, Op::Inside);
      }))
    return std::nullopt;

  const auto blankIfFresh = [&](Offset read) {
    if (!carried->contains(read))
      trip.guess(read, 0);
  };
  forEachCell(Expr(trip.condition), blankIfFresh);
  for (const Offset offset : *carried)
    forEachCell(trip.cells.valueOf(offset + sweep.stride), blankIfFresh);

  std::set<Offset> blank;
  std::map<Offset, Value> known;
  for (const auto& [offset, value] : trip.guesses) {
    if (carried->contains(offset))
      known[offset] = value;
    else if (value == 0)
      blank.insert(offset);
    else if (!marks.contains(offset) || marks.at(offset) != value)
      return std::nullopt;
  }
  Summary next(trip.cells.width());
  for (const Offset offset : *carried)
    next.set(offset, trip.cells.valueOf(offset + sweep.stride));
  std::map<Offset, Expr> left = leftBehind(trip, sweep);
  for (const auto& [offset, value] : left)
    forEachCell(value, [&](Offset read) { settle(read, next, known); });
  next.tallies = trip.cells.tallies;
  Tallies perRecord =
      next.tallies.takeReading([&](Offset read) { return !carried->contains(read); });
  perRecord.forEachCell([&](Offset read) { settle(read, next, known); });

  std::optional<Phase> phase = findPhase(
      marks.contains(tested) ? Trip{next, {trip.condition}} : tripOf(next, trip.condition, tested),
      known);
  if (!phase)
    return std::nullopt;
  for (auto& [offset, value] : left) {
    value = phase->settled(value);
    if (phase->trip.cells.changesAnyCellOf(value))
      return std::nullopt;
  }
  perRecord.transform([&](const Expr& factor) { return phase->settled(factor); });
  if (!perRecord
           .takeReading([&](Offset read) { return phase->trip.cells.changes().contains(read); })
           .empty())
    return std::nullopt;
  return MovingLoop{sweep.stride,      *carried,        std::move(blank),    trip.checked,
                    std::move(*phase), std::move(left), std::move(perRecord)};
}

} // namespace

Offset MovingLoop::freshAhead(Offset offset) const {
  while (carried.contains(offset))
    offset += stride;
  return offset;
}

std::optional<MovingLoop> asMovingLoop(const Loop& loop, Width width,
                                       const std::map<Offset, Value>& marks) {
  if (!isLight(loop.body) || shiftOf(loop.body) == 0)
    return std::nullopt;
  std::optional<Track> trip =
      marks.contains(loop.offset) ? followCode(loop.body, Track(width)) : followTrip(loop, width);
  return trip ? movingLoopOf(std::move(*trip), loop.offset, marks) : std::nullopt;
}

} // namespace bfaot::passes
