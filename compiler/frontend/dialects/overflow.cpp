// In a loop that only adds constants and keeps its pointer, each cell takes the same course on
// every trip, from a start that moves by a constant. So a division tells how many trips it stays in
// range. If all do until the counter is zero, the loop runs without tests. If not, the safe trips
// are skipped and the next one faults. No value here exceeds a cell's range, at any width.
#include "compiler/frontend/dialects/overflow.h"

#include "compiler/frontend/dialects/ring.h"
#include "ir/build.h"
#include "ir/walk.h"

#include <map>

namespace bfaot::frontend {

using namespace ir;

namespace {

/// What one trip adds to a cell: in all, and at its lowest and highest on the way.
struct Course {
  std::int64_t net = 0;
  std::int64_t lowest = 0;
  std::int64_t highest = 0;
};

struct Trip {
  std::map<Offset, Course> cells;
  Stretch checked;
  /// The trip without its tests and checks.
  Block arithmetic;
};

std::optional<Trip> asTrip(const Block& body, Width width) {
  Trip trip;
  Offset pointer = 0;
  bool upward = false;
  for (const Stmt& stmt : body) {
    if (const auto* test = stmt.as<If>()) {
      if (test->then.size() != 1 || !test->then.front().is<Overflow>() ||
          test->condition.isConstant())
        return std::nullopt;
      upward = test->then.front().as<Overflow>()->upward;
    } else if (stmt.is<Check>()) {
      trip.checked = trip.checked.with(pointer);
    } else if (const auto* move = stmt.as<Move>()) {
      pointer += move->distance;
      trip.arithmetic.push_back(stmt);
    } else if (const auto* assign = stmt.as<Assign>()) {
      const Value added = assign->stores.front().value.number();
      Course& course = trip.cells[pointer];
      course.net += static_cast<std::int64_t>(upward ? added : -width.wrap(-added));
      course = {course.net, std::min(course.lowest, course.net),
                std::max(course.highest, course.net)};
      if (static_cast<Value>(course.highest - course.lowest) > width.max())
        return std::nullopt;
      trip.arithmetic.push_back(stmt);
    } else {
      return std::nullopt;
    }
  }
  if (pointer != 0 || trip.cells[0].net == 0)
    return std::nullopt;
  return trip;
}

/// The trips that can be made with no fault: none unless `first` holds, and else the least bound.
struct SafeTrips {
  Expr first;
  std::vector<Expr> bounds = {};
};

SafeTrips safeTrips(const Trip& trip, Width width) {
  SafeTrips safe{trip.checked.isInside(width)};
  const auto keepWithin = [&](const Expr& room, std::int64_t step, std::int64_t farthest) {
    if (step <= 0) {
      if (farthest > 0)
        safe.first = safe.first * less(constant(width, farthest - 1), room);
      return;
    }
    const Expr overshoot = min(room, constant(width, farthest - step));
    safe.bounds.push_back(divide(room - overshoot, constant(width, step)));
  };
  for (const auto& [offset, course] : trip.cells) {
    keepWithin(cell(width, offset), -course.net, -course.lowest);
    keepWithin(-cell(width, offset) - 1, course.net, course.highest);
  }
  return safe;
}

Stmt withoutTests(Block plainTrip, Trip trip, Width width, Span span) {
  const Expr counter = cell(width, 0);
  const SafeTrips safe = safeTrips(trip, width);
  Expr fewest = safe.bounds.front();
  for (const Expr& bound : safe.bounds)
    fewest = min(fewest, bound);
  const Expr skipped = local(width, 0);
  Assign skip;
  for (const auto& [offset, course] : trip.cells)
    if (course.net != 0)
      skip.stores.push_back({offset, cell(width, offset) + (skipped * course.net)});
  Stmt faulting = ifStmt(
      counter,
      blockOf(Stmt{Let{{{0, fewest * safe.first}}, blockOf(Stmt{std::move(skip), span})}, span},
              ifStmt(counter, std::move(plainTrip), span)),
      span);
  // A counter that goes up never gets to zero.
  const std::int64_t step = -trip.cells[0].net;
  if (step < 0)
    return faulting;

  const Expr trips = divide(counter, constant(width, step));
  Expr guard = safe.first * isZero(remainder(counter, constant(width, step)));
  Expr others = constant(width, width.max());
  for (const Expr& bound : safe.bounds)
    others = bound == trips ? others : min(others, bound);
  guard = guard * isZero(less(others, trips));
  Stmt fast{Loop{0, std::move(trip.arithmetic)}, span};
  return guard.is(1)
             ? std::move(fast)
             : guardedStmt(guard, blockOf(std::move(fast)), blockOf(std::move(faulting)), span);
}

/// Each cell adds to a guard that is one expression.
constexpr std::size_t mostCells = 256;

void hoistIn(Block& block, const Machine& machine) {
  for (Stmt& stmt : block) {
    auto* loop = stmt.as<Loop>();
    if (loop == nullptr)
      continue;
    std::optional<Trip> trip = asTrip(loop->body, machine.width);
    // On a ring, cells that are far apart may be the same.
    if (trip && trip->cells.size() <= mostCells &&
        (!machine.ringSize || trip->cells.rbegin()->first - trip->cells.begin()->first <
                                  widestOnRing(*machine.ringSize)))
      stmt = withoutTests(std::move(loop->body), std::move(*trip), machine.width, stmt.span);
    else
      hoistIn(loop->body, machine);
  }
}

} // namespace

Stmt overflowTest(Width width, std::int64_t amount, std::uint32_t spacing, Span span) {
  const Expr room = amount > 0 ? -cell(width, 0) - 1 : cell(width, 0);
  const auto count = static_cast<Value>(std::abs(amount));
  return ifStmt(count > width.max() ? constant(width, 1) : less(room, constant(width, count)),
                blockOf(Stmt{Overflow{amount > 0, room, spacing}, span}), span);
}

void hoistOverflowTests(Program& program) {
  hoistIn(program.body, program.machine);
  for (Block& routine : program.routines())
    hoistIn(routine, program.machine);
}

} // namespace bfaot::frontend
