#include "passes/analysis/addressed_trip.h"

#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/lanes.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Far more than the offsets of a light loop add up to.
constexpr unsigned placeShift = 48;

struct Stored {
  Offset position;
  Expr value;
  std::size_t basesBefore;
};

/// The steps of a scan: those of the scans to some places, and a constant.
struct Length {
  llvm::SmallVector<std::size_t> bases;
  Offset extra = 0;
};

/// The amount of a tally that waits for its scan: over positions, and as the track has it.
struct Entry {
  Expr amount;
  Expr value;
};

class AddressFollower : private Executor {
public:
  /// The first `stepped` cells of a lane at home are required not to stop the scan, and kept out of
  /// it.
  AddressFollower(Width width, unsigned stepped)
      : Executor(width), path{Track(width)}, trip{Track(width), {}, {Stretch()}}, stepped(stepped) {
  }

  bool followTrip(const Loop& loop) {
    track().decide(cell(width, loop.offset), true);
    touched.insert(loop.offset);
    return follow(loop.body, path) && track().pointer == 0 && !trip.bases.empty() &&
           !track().cells.unwieldy();
  }

  /// Adds the requirements under which they do.
  bool storesStayApart() {
    for (const Stored& store : stores) {
      const auto mayBe = [&](Offset other) {
        return placeOf(other) != placeOf(store.position) &&
               between(store.position, other).contains(0);
      };
      if (llvm::any_of(touched, mayBe))
        return false;
      std::set<Value> mustAvoid;
      for (const auto& [position, target] : passed)
        if (mayBe(position))
          mustAvoid.insert(target);
      for (const auto& [index, base] : llvm::enumerate(trip.bases)) {
        if (base.index || !mayBeInLane(store.position, index + 1))
          continue;
        // Before the scan, the store could remove the cell at which it would have stopped.
        if (index >= store.basesBefore)
          return false;
        mustAvoid.insert(base.target);
      }
      for (const Value target : mustAvoid)
        track().require(track().withGuesses(store.value) - target, true);
    }
    return true;
  }

  AddressedTrip finish() {
    // That a scan stops on its target is no guess.
    for (std::size_t place = 1; place <= trip.bases.size(); ++place) {
      if (trip.bases[place - 1].index)
        continue;
      if (!track().hasChanged(originOf(place)))
        track().cells.leaveUnchanged(originOf(place));
      track().guesses.erase(originOf(place));
    }
    trip.track = std::move(track());
    return std::move(trip);
  }

private:
  Track& track() { return path.track; }

  std::size_t step(llvm::ArrayRef<Stmt> code, Path& /*only*/, Other /*none*/) override {
    const Stmt& stmt = code.front();
    const auto touch = [&](Offset offset) { touched.insert(track().pointer + offset); };
    if (countsEntryToScan(code)) {
      const Expr& amount = stmt.as<Tally>()->amount;
      entry = {shifted(amount, track().pointer), track().valueOf(amount)};
      return 1;
    }
    forEachExpr(stmt, [&](const Expr& expr) { forEachCell(expr, touch); });
    if (const auto* check = stmt.as<Check>()) {
      checkAt(track().pointer + check->offset);
      trip.checks.push_back({Check{track().pointer + check->offset}, stmt.span});
      return 1;
    }
    if (const auto* scan = stmt.as<Scan>()) {
      const Shift afterward = isNested ? Shift() : usualShift(code.drop_front());
      return scan->mark == 0 && passCountedScan(*scan, afterward) ? 1 : 0;
    }
    if (const auto* repeat = stmt.as<Repeat>())
      return isIndexedJump(*repeat) && passIndex(*repeat) ? 1 : 0;
    if (hasFallback(stmt)) {
      trip.hasGuardsAway = trip.hasGuardsAway || placeOf(track().pointer) > 0;
      track().passGuard(stmt.as<If>()->condition);
      if (const Stretch checked = std::exchange(track().checked, {}); !checked.empty())
        for (const Offset end : {checked.low, checked.high})
          checkAt(end);
    }
    const llvm::SaveAndRestore nested(isNested, true);
    if (hasFallback(stmt))
      return follow(stmt.as<If>()->then, path) ? 1 : 0;
    if (stmt.is<Move>() || stmt.is<Let>() || stmt.is<Place>() || stmt.is<Goto>())
      return Executor::step(code, path, {});
    // A fork could open a place on one arm only, so any other code must be arithmetic.
    const std::optional<Summary> stay = summarize(stmt, width);
    if (!stay)
      return 0;
    for (const auto& [offset, value] : stay->changes()) {
      stores.push_back({track().pointer + offset, track().valueOf(value), trip.bases.size()});
      touch(offset);
      forEachCell(value, touch);
    }
    stay->tallies.forEachCell(touch);
    track().apply(*stay);
    return track().cells.unwieldy() || budgets::cellsFollowed.isPassedBy(touched.size()) ? 0 : 1;
  }

  bool passIndex(const Repeat& jump) {
    trip.bases.push_back({track().pointer, jump.body.front().as<Move>()->distance, 0, false,
                          track().valueOf(jump.count)});
    track().pointer = originOf(trip.bases.size());
    trip.checked.emplace_back();
    return !budgets::bases.isPassedBy(trip.bases.size());
  }

  /// Such a tally reads a cell of the lane, which may be any of the places' cells.
  bool countsEntryToScan(llvm::ArrayRef<Stmt> code) const {
    const auto* tally = code.front().as<Tally>();
    if (tally == nullptr || entry || tally->counter != Tally::Counter::Entries ||
        !tally->times.empty() || tally->amount.isConstant())
      return false;
    const auto rest = code.drop_front().drop_while(
        [](const Stmt& stmt) { return stmt.is<Assign>() || stmt.is<Move>(); });
    return !rest.empty() && rest.front().is<Scan>() &&
           rest.front().as<Scan>()->counted == tally->loop;
  }

  bool passCountedScan(const Scan& scan, Shift afterward) {
    const std::optional<Entry> entered = std::exchange(entry, std::nullopt);
    const auto isOther = [&](Offset read) { return read != track().pointer + scan.offset; };
    if (entered &&
        (anyCell(entered->amount, isOther) ||
         entered->value != track().valueOf(isNonZero(cell(width, scan.offset) - scan.target))))
      return false;
    Length length;
    if (!passScan(scan, afterward, length))
      return false;
    if (!scan.counted)
      return true;
    const auto count = [&](Tally::Counter counter, Value withoutScan) {
      if (length.bases.empty())
        track().apply(Tally{*scan.counted, counter, constant(width, withoutScan)});
      else
        trip.scanTallies.push_back(
            {{*scan.counted, counter, constant(width, 1)}, length.bases.front(), length.extra});
    };
    count(Tally::Counter::Trips, length.extra);
    if (entered)
      count(Tally::Counter::Entries, length.extra != 0 ? 1 : 0);
    return length.bases.size() == 1 ||
           (length.bases.empty() && static_cast<Value>(length.extra) <= width.max());
  }

  /// How far the trip moves afterward tells where its last scan must stop.
  bool passScan(const Scan& scan, Shift afterward, Length& length) {
    Track& track = path.track;
    bool returning = false;
    Offset mustPass = 0;
    for (unsigned steps = 0; steps <= 2 * budgets::cellsStepped; ++steps) {
      const Offset position = track.pointer + scan.offset;
      const std::size_t place = placeOf(position);
      const Offset fromEnd = position - originOf(place);
      if (place > 0 && !trip.bases[place - 1].index &&
          scan.stride == -trip.bases[place - 1].stride &&
          scan.target == trip.bases[place - 1].target && fromEnd % scan.stride == 0 &&
          fromEnd / scan.stride > 0) {
        // The cells that it starts beyond may lie before the lane, and must not have stopped it.
        mustPass += (fromEnd / scan.stride) - 1;
        length.extra -= (fromEnd / scan.stride) - 1;
        length.bases.push_back(place);
        track.pointer = trip.bases[place - 1].start + scan.stride - scan.offset;
        returning = true;
        continue;
      }
      const Expr value = track.valueAt(scan.offset) - scan.target;
      if (!track.outcome(value) && !returning && (place > 0 || steps >= stepped)) {
        length.bases.push_back(trip.bases.size() + 1);
        return setOut(scan, position);
      }
      if (!track.outcome(value)) {
        const bool passes =
            afterward ? track.pointer + *afterward != 0 : track.hasChanged(position);
        if (!returning || mustPass > 0 || passes)
          track.require(value, true);
        else
          track.guessZero(value);
      }
      if (scan.bounded)
        checkAt(position);
      if (track.outcome(value) != true) {
        touched.insert(position);
        return track.outcome(value) == false && mustPass == 0;
      }
      passed.emplace(position, scan.target);
      mustPass = std::max<Offset>(mustPass - 1, 0);
      track.pointer += scan.stride;
      ++length.extra;
    }
    return false;
  }

  void checkAt(Offset position) {
    Stretch& checked = trip.checked[placeOf(position)];
    checked = checked.with(position - originOf(placeOf(position)));
  }

  bool setOut(const Scan& scan, Offset start) {
    trip.bases.push_back({start, scan.stride, scan.target, scan.bounded});
    const Offset end = originOf(trip.bases.size());
    track().pointer = end - scan.offset;
    track().guess(end, scan.target);
    touched.insert(end);
    trip.checked.emplace_back();
    if (scan.bounded)
      checkAt(end);
    return !budgets::bases.isPassedBy(trip.bases.size());
  }

  /// Goes back from the later of the two places until both are the same.
  Offsets between(Offset from, Offset to) const {
    Offsets distance;
    while (placeOf(from) != placeOf(to)) {
      const bool toIsLater = placeOf(to) > placeOf(from);
      Offset& later = toIsLater ? to : from;
      const Base& base = trip.bases[placeOf(later) - 1];
      distance = distance + Offsets(toIsLater ? base.stride : -base.stride).repeated();
      later += base.start - originOf(placeOf(later));
    }
    return distance + (to - from);
  }

  /// A cell of the lane is both some strides past its start and some strides short of its end.
  bool mayBeInLane(Offset position, std::size_t place) const {
    const Base& base = trip.bases[place - 1];
    const Offsets strides = Offsets(base.stride).repeated();
    return between(base.start, position).meets(strides) &&
           between(position, originOf(place) - base.stride).meets(strides);
  }

  Path path;
  AddressedTrip trip;
  unsigned stepped;
  bool isNested = false;
  std::vector<Stored> stores;
  std::optional<Entry> entry;
  /// The cells whose values matter, and those that only must not be some scan's target.
  std::set<Offset> touched;
  std::set<std::pair<Offset, Value>> passed;
};

} // namespace

std::size_t placeOf(Offset position) {
  return static_cast<std::size_t>((position + (Offset{1} << (placeShift - 1))) >> placeShift);
}

Offset originOf(std::size_t place) {
  return static_cast<Offset>(place) << placeShift;
}

std::optional<AddressedTrip> followAddresses(const Loop& loop, Width width) {
  for (unsigned stepped = 0; stepped <= budgets::cellsStepped; ++stepped) {
    AddressFollower follower(width, stepped);
    if (follower.followTrip(loop) && follower.storesStayApart())
      return follower.finish();
  }
  return std::nullopt;
}

} // namespace bfaot::passes
