#include "passes/analysis/pointer/journey.h"

#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <numeric>
#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Far more than the offsets of a light loop add up to.
constexpr unsigned placeShift = 48;
/// A trip may work on the first few cells of its own lane.
constexpr unsigned mostCellsStepped = 4;

/// The distance between two cells: a constant, plus any number of each of some strides.
struct Distance {
  Offset constant = 0;
  llvm::SmallVector<Offset> strides = {};

  bool mayBeZero() const {
    Offset divisor = 0;
    for (const Offset stride : strides)
      divisor = std::gcd(divisor, stride);
    const bool canClose =
        llvm::any_of(strides, [&](Offset stride) { return (stride > 0) != (constant > 0); });
    return constant == 0 || (canClose && constant % divisor == 0);
  }
};

/// How far code moves the pointer where its guards hold.
Shift usualShift(llvm::ArrayRef<Stmt> code) {
  Offset total = 0;
  for (const Stmt& stmt : code) {
    const Shift shift = hasFallback(stmt) ? usualShift(stmt.as<If>()->then) : shiftOf(stmt);
    if (!shift)
      return std::nullopt;
    total += *shift;
  }
  return total;
}

struct Stored {
  Offset position;
  Expr value;
  std::size_t legsBefore;
};

/// The steps of a scan: those of the legs to some places, and a constant.
struct Length {
  llvm::SmallVector<std::size_t> legs;
  Offset extra = 0;
};

/// The amount of a tally that waits for its scan: over positions, and as the track has it.
struct Entry {
  Expr amount;
  Expr value;
};

class Traveller {
public:
  /// The first `stepped` cells of a lane at home are required not to stop the scan, and kept out of
  /// it.
  Traveller(Width width, unsigned stepped)
      : journey{Track(width), {}, {Stretch()}}, stepped(stepped) {}

  bool follow(const Loop& loop) {
    track().decide(cell(track().cells.width(), loop.offset), true);
    touched.insert(loop.offset);
    return passAll(loop.body, 0) && track().pointer == 0 && !journey.legs.empty();
  }

  /// Adds the requirements under which they do.
  bool storesStayApart() {
    for (const Stored& store : stores) {
      const auto mayBe = [&](Offset other) {
        return placeOf(other) != placeOf(store.position) &&
               between(store.position, other).mayBeZero();
      };
      if (llvm::any_of(touched, mayBe))
        return false;
      std::set<Value> mustAvoid;
      for (const auto& [position, target] : passed)
        if (mayBe(position))
          mustAvoid.insert(target);
      for (const auto& [index, leg] : llvm::enumerate(journey.legs)) {
        if (!mayBeInLane(store.position, index + 1))
          continue;
        // Before the scan, the store could remove the cell at which it would have stopped.
        if (index >= store.legsBefore)
          return false;
        mustAvoid.insert(leg.target);
      }
      for (const Value target : mustAvoid)
        track().require(track().withGuesses(store.value) - target, true);
    }
    return true;
  }

  Journey finish() {
    // That a scan stops on its target is no guess.
    for (std::size_t place = 1; place <= journey.legs.size(); ++place) {
      if (!track().hasChanged(originOf(place)))
        track().cells.leaveUnchanged(originOf(place));
      track().guesses.erase(originOf(place));
    }
    return std::move(journey);
  }

private:
  Track& track() { return journey.track; }

  /// `afterward` is how far the trip moves after this code.
  bool passAll(llvm::ArrayRef<Stmt> code, Shift afterward) {
    for (; !code.empty(); code = code.drop_front()) {
      if (countsEntryToScan(code)) {
        const Expr& amount = code.front().as<Tally>()->amount;
        entry = {shifted(amount, track().pointer), track().valueOf(amount)};
        continue;
      }
      const Shift rest = code.front().is<Scan>() ? usualShift(code.drop_front()) : Shift();
      if (!pass(code.front(), rest && afterward ? Shift(*rest + *afterward) : Shift()))
        return false;
    }
    return true;
  }

  bool pass(const Stmt& stmt, Shift afterward) {
    if (const auto* check = stmt.as<Check>()) {
      checkAt(track().pointer + check->offset);
      journey.checks.push_back({Check{track().pointer + check->offset}, stmt.span});
      return true;
    }
    if (const auto* branch = stmt.as<If>(); hasFallback(stmt)) {
      forEachCell(branch->condition, [&](Offset read) { touched.insert(track().pointer + read); });
      journey.hasGuardsAway = journey.hasGuardsAway || placeOf(track().pointer) > 0;
      track().passGuard(branch->condition);
      if (const Stretch checked = std::exchange(track().checked, {}); !checked.empty())
        for (const Offset end : {checked.low, checked.high})
          checkAt(end);
      return passAll(branch->then, {});
    }
    if (const auto* move = stmt.as<Move>()) {
      track().pointer += move->distance;
      return true;
    }
    if (const auto* scan = stmt.as<Scan>())
      return scan->mark == 0 && passCountedScan(*scan, afterward);
    const std::optional<Summary> stay = summarize(stmt, track().cells.width());
    if (!stay)
      return false;
    for (const auto& [offset, value] : stay->changes()) {
      stores.push_back({track().pointer + offset, track().valueOf(value), journey.legs.size()});
      touched.insert(track().pointer + offset);
      forEachCell(value, [&](Offset read) { touched.insert(track().pointer + read); });
    }
    stay->tallies.forEachCell([&](Offset read) { touched.insert(track().pointer + read); });
    for (const Tally& tally : stay->tallies.all())
      track().apply(tally);
    track().apply(stay->toAssign());
    return !track().cells.unwieldy() && !budgets::cellsFollowed.isPassedBy(touched.size());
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
    const Width width = track().cells.width();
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
    const auto count = [&](Tally::Counter counter, Value withoutLeg) {
      if (length.legs.empty())
        track().apply(Tally{*scan.counted, counter, constant(width, withoutLeg)});
      else
        journey.legTallies.push_back(
            {{*scan.counted, counter, constant(width, 1)}, length.legs.front(), length.extra});
    };
    count(Tally::Counter::Trips, length.extra);
    if (entered)
      count(Tally::Counter::Entries, length.extra != 0 ? 1 : 0);
    return length.legs.size() == 1 ||
           (length.legs.empty() && static_cast<Value>(length.extra) <= width.max());
  }

  /// How far the trip moves afterward tells where its last scan must stop.
  bool passScan(const Scan& scan, Shift afterward, Length& length) {
    Track& track = journey.track;
    bool returning = false;
    Offset mustPass = 0;
    for (unsigned steps = 0; steps <= 2 * mostCellsStepped; ++steps) {
      const Offset position = track.pointer + scan.offset;
      const std::size_t place = placeOf(position);
      const Offset fromEnd = position - originOf(place);
      if (place > 0 && scan.stride == -journey.legs[place - 1].stride &&
          scan.target == journey.legs[place - 1].target && fromEnd % scan.stride == 0 &&
          fromEnd / scan.stride > 0) {
        // The cells that it starts beyond may lie before the lane, and must not have stopped it.
        mustPass += (fromEnd / scan.stride) - 1;
        length.extra -= (fromEnd / scan.stride) - 1;
        length.legs.push_back(place);
        track.pointer = journey.legs[place - 1].start + scan.stride - scan.offset;
        returning = true;
        continue;
      }
      const Expr value = track.valueAt(scan.offset) - scan.target;
      if (!track.outcome(value) && !returning && (place > 0 || steps >= stepped)) {
        length.legs.push_back(journey.legs.size() + 1);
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
    Stretch& checked = journey.checked[placeOf(position)];
    checked = checked.with(position - originOf(placeOf(position)));
  }

  bool setOut(const Scan& scan, Offset start) {
    journey.legs.push_back({start, scan.stride, scan.target, scan.bounded});
    const Offset end = originOf(journey.legs.size());
    track().pointer = end - scan.offset;
    track().guess(end, scan.target);
    touched.insert(end);
    journey.checked.emplace_back();
    if (scan.bounded)
      checkAt(end);
    return !budgets::legs.isPassedBy(journey.legs.size());
  }

  /// Goes back from the later of the two places until both are the same.
  Distance between(Offset from, Offset to) const {
    Distance distance;
    while (placeOf(from) != placeOf(to)) {
      const bool toIsLater = placeOf(to) > placeOf(from);
      Offset& later = toIsLater ? to : from;
      const Leg& leg = journey.legs[placeOf(later) - 1];
      distance.strides.push_back(toIsLater ? leg.stride : -leg.stride);
      later += leg.start - originOf(placeOf(later));
    }
    distance.constant = to - from;
    return distance;
  }

  /// A cell of the lane is both some strides past its start and some strides short of its end.
  bool mayBeInLane(Offset position, std::size_t place) const {
    const Leg& leg = journey.legs[place - 1];
    Distance byStart = between(position, leg.start);
    byStart.strides.push_back(leg.stride);
    Distance byEnd = between(position, originOf(place) - leg.stride);
    byEnd.strides.push_back(-leg.stride);
    return byStart.mayBeZero() && byEnd.mayBeZero();
  }

  Journey journey;
  unsigned stepped;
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

std::optional<Journey> followJourney(const Loop& loop, Width width) {
  for (unsigned stepped = 0; stepped <= mostCellsStepped; ++stepped) {
    Traveller traveller(width, stepped);
    if (traveller.follow(loop) && traveller.storesStayApart())
      return traveller.finish();
  }
  return std::nullopt;
}

} // namespace bfaot::passes
