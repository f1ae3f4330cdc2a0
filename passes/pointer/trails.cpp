// trails: code that counts out a trail of marks, goes to and fro along it and erases it, as the
// classic array of Brainfuck does, becomes one indexed access.
//
// A survey finds the lane blank, so the trail is as long as the count. A scan that starts at one
// end then arrives at the other, and the code works at just two places. Where the strides show that
// no cell of either can be a cell of the other or of the trail, the executor takes them as one
// tape, on which the loops that carry numbers across are multiplications. Nothing reads the marks,
// so none is laid. All values are modulo 2^bits, and an odd step gives the exact count at every
// width.
#include "ir/substitute.h"
#include "passes/analysis/addressed_trip.h"
#include "passes/analysis/closed_form.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/lanes.h"
#include "passes/analysis/usual_trip.h"
#include "passes/pointer/shuttles.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A larger count leaves every tape, and times the stride it could wrap and come back.
constexpr Value largestCount = UINT32_MAX;

/// Its marks lie from `start` on. Positions at the far end count from the blank cell after them.
struct Trail {
  Offset start;
  Offset stride;
  Value mark;
  Expr length;
  /// All that laying it does besides, with positions for offsets.
  Track laid;
  std::array<Stretch, 2> checked;
};

std::optional<Trail> asTrail(const Loop& loop, Width width) {
  std::optional<AddressedTrip> trip = followAddresses(loop, width);
  if (!trip || trip->bases.size() != 1 || trip->hasGuardsAway)
    return std::nullopt;
  const Base& base = trip->bases.front();
  Track& track = trip->track;
  const Expr mark = track.cells.valueOf(originOf(1));
  track.cells.leaveUnchanged(originOf(1));
  if (base.index || base.target != 0 || !mark.isConstant() || mark.is(0) ||
      anyCell(track.guard(), isFar) || llvm::any_of(track.cells.changes(), [](const auto& change) {
        return isFar(change.first) || anyCell(change.second, isFar);
      }))
    return std::nullopt;
  const std::optional<Summary> all = closedFormOf(track, loop.offset);
  if (!all)
    return std::nullopt;
  const Expr length =
      stepsToZero(cell(width, loop.offset), track.cells.deltaOf(loop.offset).number());
  Track laid(width);
  for (const auto& [position, value] : track.guesses)
    laid.guess(position, value);
  laid.require(track.condition, true);
  laid.apply(*all);
  return Trail{base.start, base.stride,     mark.number(),
               length,     std::move(laid), {trip->checked[0], trip->checked[1]}};
}

class TrailFollower : private Executor {
public:
  explicit TrailFollower(Trail trail)
      : Executor(trail.length.width()), trail(std::move(trail)), path{this->trail.laid} {
    path.track.guess(originOf(1), 0);
  }

  /// Returns how many statements there are up to the scan that erases the trail, or 0.
  std::size_t followToErasure(llvm::ArrayRef<Stmt> code) {
    std::size_t done = 0;
    while (!isErased) {
      const std::size_t taken = done < code.size() ? step(code.drop_front(done), path, {}) : 0;
      if (taken == 0)
        return 0;
      done += taken;
    }
    path.track.guesses.erase(originOf(1));
    const bool endStaysBlank = path.track.cells.valueOf(originOf(1)).is(0);
    path.track.cells.leaveUnchanged(originOf(1));
    return endStaysBlank && placesStayApart() ? done : 0;
  }

  Stmt codeFor(Block plain, Span span) const {
    const Name surveyed = firstFreeName(plain);
    CarriedValues fromHome(surveyed + 1);
    const Expr length = fromHome.name(trail.length);
    Expr guard = path.track.guard() * isZero(cell(width, trail.start)) *
                 trail.checked[0].with(trail.checked[1].from(-trail.start)).isInside(width);
    if (width.max() > largestCount)
      guard = guard * less(trail.length, constant(width, largestCount));
    guard = fromHome.name(guard);

    Block fast = accessByIndex(path.track.changes(), {trail.start, trail.stride, length}, surveyed,
                               fromHome, span);
    appendMove(fast, path.track.pointer, span);

    const Offset second = trail.start + trail.stride;
    Survey survey{surveyed,
                  length * guard,
                  {second},
                  trail.checked[1].from(-second),
                  trail.stride,
                  blockOf(guardedStmt(guard * isZero(local(width, surveyed) - length),
                                      std::move(fast), std::move(plain), span))};
    return std::move(fromHome.around(blockOf(Stmt{std::move(survey), span}), span).front());
  }

private:
  std::size_t step(llvm::ArrayRef<Stmt> code, Path& current, Other other) override {
    const Stmt& stmt = code.front();
    Track& track = current.track;
    takeChecks(track);
    const auto touch = [&](Offset offset) { touched.insert(track.pointer + offset); };
    bool asksBounds = false;
    forEachExpr(stmt, [&](const Expr& expr) {
      forEachCell(expr, touch);
      asksBounds = asksBounds || (contains(expr, Op::Inside) && !hasFallback(stmt));
    });
    if (asksBounds || budgets::cellsFollowed.isPassedBy(touched.size()))
      return 0;
    if (const auto* scan = stmt.as<Scan>())
      return passScan(*scan, track) ? 1 : 0;
    if (!stmt.is<Check>())
      forEachOffset(stmt, touch);
    const llvm::SaveAndRestore nested(isNested, true);
    if (const auto* loop = stmt.as<Loop>())
      return passLoop(*loop, track) ? 1 : 0;
    const std::size_t taken = Executor::step(code, current, other);
    takeChecks(track);
    return taken;
  }

  void takeChecks(Track& track) {
    if (const Stretch checked = std::exchange(track.checked, {}); !checked.empty())
      for (const Offset end : {checked.low, checked.high})
        trail.checked[placeOf(end)] =
            trail.checked[placeOf(end)].with(end - originOf(placeOf(end)));
  }

  bool passScan(const Scan& scan, Track& track) {
    if (scan.target != 0 || scan.bounded)
      return false;
    for (unsigned steps = 0; steps <= budgets::cellsStepped; ++steps) {
      const Offset position = track.pointer + scan.offset;
      if (!isErased && scan.stride == trail.stride && position == trail.start && scan.mark == 0) {
        track.pointer = originOf(1) - scan.offset;
        continue;
      }
      if (scan.stride == -trail.stride && position == originOf(1) - trail.stride) {
        if (scan.mark != 0 && (isNested || width.wrap(trail.mark + scan.mark) != 0))
          return false;
        isErased = scan.mark != 0;
        track.pointer = trail.start - trail.stride - scan.offset;
        continue;
      }
      touched.insert(position);
      const Expr value = track.valueAt(scan.offset);
      if (!track.outcome(value))
        track.guessZero(value);
      if (track.outcome(value) != true)
        return track.outcome(value) == false;
      track.apply(Assign{{{scan.offset, cell(width, scan.offset) + scan.mark}}});
      track.pointer += scan.stride;
    }
    return false;
  }

  /// The trip starts from the constants that it does not change.
  bool passLoop(const Loop& loop, Track& track) {
    const Offset counter = track.pointer + loop.offset;
    std::map<Offset, Value> constants;
    for (const auto& [position, value] : track.cells.changes())
      if (value.isConstant() && position != counter)
        constants[position] = value.number();
    while (true) {
      Path trip{Track(width)};
      trip.track.pointer = track.pointer;
      for (const auto& [position, value] : constants)
        trip.track.guess(position, value);
      trip.track.decide(cell(width, counter), true);
      if (!follow(loop.body, trip) || trip.track.pointer != track.pointer)
        return false;
      if (std::erase_if(constants, [&](auto& each) { return trip.track.hasChanged(each.first); }))
        continue;
      const std::optional<Summary> all = closedFormOf(trip.track, counter);
      if (!all)
        return false;
      const Offset pointer = std::exchange(track.pointer, 0);
      track.passGuard(trip.track.guard());
      track.apply(all->toAssign());
      track.pointer = pointer;
      return true;
    }
  }

  bool placesStayApart() {
    const Track& track = path.track;
    if (isFar(track.pointer) || anyCell(track.guard(), isFar) || track.guard().is(0) ||
        track.cells.unwieldy())
      return false;
    for (const auto& [position, value] : trail.laid.cells.changes()) {
      touched.insert(position);
      forEachCell(value, [&](Offset read) { touched.insert(read); });
    }
    touched.insert(originOf(1));
    const Offsets records = Offsets(trail.stride).repeated();
    return llvm::none_of(touched, [&](Offset position) {
      if (!isFar(position))
        return records.contains(position - trail.start);
      const Offset fromEnd = position - originOf(1);
      return records.contains(-fromEnd - trail.stride) || llvm::any_of(touched, [&](Offset home) {
               return !isFar(home) && records.contains(home - trail.start - fromEnd);
             });
    });
  }

  Trail trail;
  Path path;
  std::set<Offset> touched;
  bool isNested = false;
  bool isErased = false;
};

/// Erasing a trail is the only use of a scan that marks, and the executor is slow to give up.
llvm::ArrayRef<Stmt> upToErasure(llvm::ArrayRef<Stmt> code) {
  const auto near = code.take_front(budgets::statementsStraightened.limit);
  const Stmt* last = llvm::find_if(
      near, [](const Stmt& stmt) { return stmt.is<Scan>() && stmt.as<Scan>()->mark != 0; });
  return last != near.end() ? llvm::ArrayRef(near.begin(), last + 1) : llvm::ArrayRef<Stmt>();
}

void solveIn(Block& block, const Program& program, Context& context) {
  for (std::size_t index = 0; index < block.size(); ++index) {
    const auto start = block.begin() + static_cast<std::ptrdiff_t>(index);
    const auto* loop = start->as<Loop>();
    const bool scans = loop != nullptr && llvm::any_of(loop->body, std::mem_fn(&Stmt::is<Scan>));
    const auto code = scans ? upToErasure({&*start, block.size() - index}) : llvm::ArrayRef<Stmt>();
    std::optional<Trail> trail =
        !code.empty() && isLight(code) ? asTrail(*loop, program.machine.width) : std::nullopt;
    std::optional<TrailFollower> follower;
    if (trail)
      follower.emplace(std::move(*trail));
    if (!follower || follower->followToErasure(code.drop_front()) != code.size() - 1) {
      forEachUsualBlock(*start, [&](Block& inner) { solveIn(inner, program, context); });
      continue;
    }
    forEachStmt(code, [&](const Stmt& stmt) {
      if (stmt.is<Loop>() || stmt.is<Scan>())
        context.loopSuperseded(stmt.span, "a trail: all its walks are one indexed access");
    });
    Block plain = code.vec();
    solveShuttlesIn(plain, program, context);
    *start = follower->codeFor(std::move(plain), join(start->span, code.back().span));
    block.erase(start + 1, start + static_cast<std::ptrdiff_t>(code.size()));
  }
}

} // namespace

void solveTrails(Program& program, Context& context) {
  solveIn(program.body, program, context);
}

} // namespace bfaot::passes
