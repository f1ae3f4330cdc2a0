#include "passes/analysis/piecewise.h"

#include "ir/substitute.h"
#include "passes/analysis/phase.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

using Constants = std::map<Offset, Value>;
using Result = std::optional<Track>;
using Case = llvm::function_ref<Result(Track)>;

Result either(const Track& track, const Expr& value, Case ifNonZero, Case ifZero) {
  if (const std::optional<bool> nonZero = track.outcome(value))
    return (*nonZero ? ifNonZero : ifZero)(track);
  const Result taken = ifNonZero(track.fork(value, true));
  const Result skipped = taken ? ifZero(track.fork(value, false)) : std::nullopt;
  if (!skipped)
    return std::nullopt;
  Track both = track;
  both.join(value, *taken, *skipped, Summary::choose(value, taken->cells, skipped->cells));
  return both.cells.unwieldy() ? std::nullopt : Result(std::move(both));
}

/// Returns false if the track rules the condition out.
bool require(Track& track, const Expr& condition) {
  track.require(track.valueOf(condition), true);
  return !track.condition.is(0);
}

/// The value if no test in it finds a zero, and no comparison holds.
Expr withoutEvents(const Expr& value) {
  return rewrite(value, [](const Expr& node) -> std::optional<Expr> {
    if (node.op() == Op::IsZero || node.op() == Op::Less)
      return constant(node.width(), 0);
    return node.op() == Op::Select ? std::optional(withoutEvents(node.operand(1))) : std::nullopt;
  });
}

class Solver {
public:
  Solver(const Track& trip, Offset tested)
      : width(trip.cells.width()), tested(tested), scratch(trip.guesses), cells(trip.changes()),
        condition(trip.condition) {}

  Result run() {
    const Phase* first = phaseWith(scratch);
    if (first == nullptr || first->limits.empty() || first->finishes(tested))
      return std::nullopt;
    Track track(width);
    for (const auto& [offset, value] : scratch)
      track.guess(offset, value);
    std::vector<Offset> flags;
    for (const auto& [offset, value] : first->steady) {
      if (scratch.contains(offset) || offset == tested)
        continue;
      if (value.isConstant() && cells.valueOf(offset) == value)
        track.guess(offset, value.number());
      else if (value.isConstant() && cells.valueOf(offset).upperBound() <= 1)
        flags.push_back(offset);
    }
    return forEachSetting(flags, std::move(track));
  }

private:
  /// A flag may start up or down, and each has its own phases.
  Result forEachSetting(llvm::ArrayRef<Offset> flags, Track track) {
    if (flags.empty())
      return finish(std::move(track), 0);
    const Expr flag = cell(width, flags.front());
    track.require(less(flag, constant(width, 2)), true);
    const auto setTo = [&](Value value) {
      return [&, value](Track arm) {
        arm.cells.set(flags.front(), constant(width, value));
        return forEachSetting(flags.drop_front(), std::move(arm));
      };
    };
    return either(track, flag, setTo(1), setTo(0));
  }

  Result finish(Track track, std::size_t events) {
    const Expr goesOn = track.valueAt(tested);
    if (track.outcome(goesOn) == false)
      return track;
    if (budgets::events.isPassedBy(events) || budgets::cases.isPassedBy(++cases))
      return std::nullopt;
    const Phase* phase = phaseWith(lastingConstants(track));
    if (phase == nullptr || !isSteady(*phase, track))
      return afterTrip(track, events);
    if (phase->limits.empty() || !std::ranges::all_of(phase->limits, &Limit::isExact))
      return std::nullopt;
    const auto pass = [&](Track entered) {
      return require(entered, phase->guard()) ? passPhase(*phase, std::move(entered), events)
                                              : std::nullopt;
    };
    // Where the counter is zero, such a phase has no trips.
    return phase->limits.front().value.isCell(tested) ? pass(std::move(track))
                                                      : ifEntered(track, pass);
  }

  Result passPhase(const Phase& phase, Track track, std::size_t events) {
    if (phase.limits.size() != 2 || !phase.limits.front().value.isCell(tested))
      return untilFirstLimit(phase, 0, 1, std::move(track), events);
    const std::optional<Cycles> cycles = findCycles(phase, phase.limits.back());
    if (!cycles || !cycles->leavesLessThanOne || !isSteady(cycles->phase, track))
      return untilFirstLimit(phase, 0, 1, std::move(track), events);
    if (!require(track, cycles->phase.guard()))
      return std::nullopt;
    track.apply(cycles->phase.after(cycles->count));
    track.apply(phase.after(phase.limits.front().trips()));
    return track;
  }

  /// Of the limits before `next`, the one at `first` is reached first. An earlier one wins a tie.
  Result untilFirstLimit(const Phase& phase, std::size_t first, std::size_t next, Track track,
                         std::size_t events) {
    const llvm::ArrayRef<Limit> limits = phase.limits;
    if (next < limits.size()) {
      const auto withFirst = [&](std::size_t index) {
        return [&, index](Track arm) {
          return untilFirstLimit(phase, index, next + 1, std::move(arm), events);
        };
      };
      return either(track, track.valueOf(less(limits[next].trips(), limits[first].trips())),
                    withFirst(next), withFirst(first));
    }
    track.apply(phase.after(limits[first].trips()));
    for (const Limit& later : limits.take_front(first))
      track.decide(track.valueOf(later.value), true);
    return afterTrip(track, events);
  }

  Result afterTrip(const Track& track, std::size_t events) {
    return ifEntered(track, [&](Track entered) -> Result {
      for (const auto& [offset, value] : scratch)
        if (!require(entered, isZero(cell(width, offset) - value)))
          return std::nullopt;
      if (!require(entered, condition))
        return std::nullopt;
      entered.apply(cells);
      return entered.cells.unwieldy() ? std::nullopt : finish(std::move(entered), events + 1);
    });
  }

  Result ifEntered(const Track& track, Case entered) const {
    return either(track, track.valueAt(tested), entered, [](Track left) { return left; });
  }

  bool isSteady(const Phase& phase, const Track& track) const {
    return llvm::all_of(phase.steady, [&](const auto& steady) {
      return track.valueOf(cell(width, steady.first) - steady.second).is(0);
    });
  }

  /// The scratch cells, and the other constants that a trip without an event leaves as they are.
  Constants lastingConstants(const Track& track) const {
    Constants known;
    for (const auto& [offset, value] : track.cells.changes())
      if (value.isConstant() && offset != tested)
        known[offset] = value.number();
    const auto changes = [&](const auto& each) {
      return !withoutEvents(withConstants(cells.valueOf(each.first), known)).is(each.second);
    };
    while (std::erase_if(known, changes) > 0) {
    }
    // Of the rest it does not matter what they held.
    std::erase_if(known, [&](const auto& each) {
      return !cells.reads(each.first) && !mentions(condition, each.first);
    });
    for (const auto& [offset, value] : scratch)
      known[offset] = value;
    return known;
  }

  static Expr withConstants(const Expr& value, const Constants& known) {
    return substitute(value, [&](Offset read) {
      const auto found = known.find(read);
      return found != known.end() ? std::optional(constant(value.width(), found->second))
                                  : std::nullopt;
    });
  }

  /// The loop's own counter is its first limit, if it is one.
  const Phase* phaseWith(const Constants& known) {
    auto [entry, isNew] = phases.try_emplace(known);
    std::optional<Phase>& phase = entry->second;
    if (isNew)
      phase = findPhase(tripOf(cells, condition, tested), known);
    if (isNew && phase)
      std::ranges::stable_partition(phase->limits,
                                    [&](const Limit& each) { return each.value.isCell(tested); });
    return phase ? &*phase : nullptr;
  }

  Width width;
  Offset tested;
  /// What a trip does, provided that these cells are so and the condition holds.
  Constants scratch;
  Summary cells;
  Expr condition;
  std::map<Constants, std::optional<Phase>> phases;
  std::size_t cases = 0;
};

} // namespace

std::optional<Track> solveByCases(const Track& trip, Offset tested) {
  Result whole = trip.pointer == 0 ? Solver(trip, tested).run() : std::nullopt;
  if (whole)
    whole->checked = trip.checked;
  return whole;
}

} // namespace bfaot::passes
