// shuttles: a loop that scans out, changes a cell, scans back and counts down, such as
// `[->>[>>]>+<<<[<<]]`, scans out once.
//
// analysis/pointer/journey.h proves that a trip leaves its lanes as they were. If it also leaves
// the cell that ends each, all trips visit the same places, and analysis/phase.h takes many of them
// at once, as if those cells were side by side. If it changes the last end, each scan would pass
// the cells that the one before it passed, so it goes on from there. Only equality steers the
// scans, and the rest is arithmetic modulo 2^bits, so this holds for every width.
#include "ir/substitute.h"
#include "passes/analysis/phase.h"
#include "passes/analysis/pointer/follow.h"
#include "passes/analysis/pointer/journey.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool isAtHome(const Expr& value) {
  return !anyCell(value, [](Offset read) { return placeOf(read) != 0; });
}

/// Takes the changes at one place out of `cells`, and gives them as seen from there.
Assign takeChanges(Summary& cells, std::size_t place) {
  Assign there;
  for (const auto& [position, value] : std::map(cells.changes())) {
    if (placeOf(position) != place)
      continue;
    there.stores.push_back({position - originOf(place), shifted(value, -originOf(place))});
    cells.leaveUnchanged(position);
  }
  return there;
}

class Shuttle {
public:
  Shuttle(Journey journey, Span span) : journey(std::move(journey)), span(span) {}

  /// The trips that can be taken at once, and the code for them.
  std::optional<std::pair<Phase, Block>> solve(Offset tested) {
    Summary trip = journey.track.changes();
    if (!separateGrowth(trip))
      return std::nullopt;
    std::optional<Phase> phase =
        findPhase(tripOf(trip, journey.track.condition, tested), journey.track.guesses);
    const std::optional<Expr> trips = phase ? phase->length() : std::nullopt;
    if (!trips || !isAtHome(phase->guard()) || !requireFirstTrip(*phase, tested))
      return std::nullopt;
    // With cells that count besides, this is a division that scans over its own flags.
    if (grows() && !phase->finishes(tested))
      return std::nullopt;
    Block code = codeFor(*trips, *phase);
    return std::pair(std::move(*phase), std::move(code));
  }

  bool checks() const { return !llvm::all_of(journey.checked, std::mem_fn(&Stretch::empty)); }
  bool grows() const { return !growth.stores.empty(); }

private:
  /// Only the last place may lose the cell that ends its lane, and what happens there must depend
  /// on nothing else.
  bool separateGrowth(Summary& trip) {
    const std::size_t last = journey.legs.size();
    for (std::size_t place = 1; place < last; ++place)
      if (trip.changes().contains(originOf(place)))
        return false;
    if (!trip.changes().contains(originOf(last)))
      return true;
    if (readsEnd(journey.track.condition) || journey.hasGuardsAway)
      return false;
    for (const auto& [position, value] : trip.changes())
      if (anyCell(value, [&](Offset read) {
            return (placeOf(read) == last) != (placeOf(position) == last);
          }))
        return false;
    growth = takeChanges(trip, last);
    talliesAtEnd = trip.tallies.takeReading([&](Offset read) { return placeOf(read) == last; });
    if (!talliesAtEnd.takeReading([&](Offset read) { return placeOf(read) != last; }).empty())
      return false;
    talliesAtEnd.transform([&](const Expr& factor) { return shifted(factor, -originOf(last)); });
    return true;
  }

  bool readsEnd(const Expr& value) const {
    return anyCell(value, [&](Offset read) { return placeOf(read) == journey.legs.size(); });
  }

  /// Goes out, naming each place and its cells. Then computes, and visits the places that change.
  Block codeFor(Expr trips, const Phase& phase) const {
    const Expr count = local(trips.width(), countName);
    Summary changes = phase.after(count);
    std::vector<CarriedValues> named;
    for (std::size_t place = 0; place <= journey.legs.size(); ++place) {
      CarriedValues& values =
          named.emplace_back(place == 0 ? countName + 1 : named.back().nextName());
      const auto nameCells = [&](const Expr& value) {
        return substitute(value, [&](Offset read) -> std::optional<Expr> {
          if (placeOf(read) != place)
            return std::nullopt;
          return values.name(cell(value.width(), read - originOf(place)));
        });
      };
      trips = nameCells(trips) * values.name(journey.checked[place].isInside(trips.width()));
      changes.transform(nameCells);
    }

    Block code = changes.tallies.toCode(span);
    std::vector<bool> needed(named.size());
    for (std::size_t place = named.size(); place-- > 0;) {
      Block there;
      appendAssign(there, takeChanges(changes, place), span);
      if (place == journey.legs.size() && grows())
        there.push_back({Repeat{count, growthTrip()}, span});
      else
        append(there, scanTallies(place, count));
      needed[place] = needed[place] || place == 0 || !there.empty() || !named[place].empty();
      if (needed[place] && place > 0)
        needed[placeOf(journey.legs[place - 1].start)] = true;
      if (!there.empty() || place == 0)
        code.push_back(goTo(place));
      append(code, std::move(there));
    }
    code = blockOf(Stmt{Let{{{countName, trips}}, std::move(code)}, span});

    for (std::size_t place = named.size(); place-- > 0;) {
      if (!needed[place])
        continue;
      Stmt there{Place{static_cast<Name>(place), 0, named[place].around(std::move(code), span)},
                 span};
      code = place == 0 ? Block() : wayTo(journey.legs[place - 1]);
      code.push_back(std::move(there));
    }
    return code;
  }

  /// The end moves on, so its checks stay. All others have passed, so the same one fails first.
  Block growthTrip() const {
    Block trip = blockOf(scanOf(journey.legs.back()));
    for (Stmt check : journey.checks) {
      Offset& position = check.as<Check>()->offset;
      if (placeOf(position) != journey.legs.size())
        continue;
      position -= originOf(journey.legs.size());
      trip.push_back(std::move(check));
    }
    append(trip, scanTallies(journey.legs.size(), constant(journey.track.cells.width(), 1)));
    append(trip, talliesAtEnd.toCode(span));
    trip.push_back({growth, span});
    return trip;
  }

  /// At a place, counts the scans to it and back for so many trips.
  Block scanTallies(std::size_t place, const Expr& trips) const {
    Block code;
    for (const auto& [tally, end, extra] : journey.legTallies) {
      if (end != place)
        continue;
      const Leg& leg = journey.legs[place - 1];
      const std::size_t from = placeOf(leg.start);
      code.push_back({TallyScan{{tally.loop, tally.counter, trips},
                                static_cast<Name>(from),
                                originOf(from) - leg.start + (extra * leg.stride),
                                leg.stride},
                      span});
    }
    return code;
  }

  /// The first trip must be one of the phase, or the source might not make these scans at all, and
  /// one for a marker might not end.
  bool requireFirstTrip(Phase& phase, Offset tested) const {
    for (const Limit& limit : phase.limits) {
      if (isAtHome(limit.value)) {
        if (!limit.value.isCell(tested))
          phase.trip.requirements.push_back(isNonZero(limit.value));
      } else if (llvm::any_of(llvm::drop_begin(journey.legs), std::mem_fn(&Leg::target))) {
        return false;
      }
    }
    return true;
  }

  Stmt goTo(std::size_t place) const { return {Goto{0, static_cast<Name>(place)}, span}; }
  Stmt scanOf(const Leg& leg) const {
    return {Scan{0, leg.stride, leg.target, 0, {}, leg.bounded}, span};
  }

  Block wayTo(const Leg& leg) const {
    const std::size_t from = placeOf(leg.start);
    return blockOf(Stmt{Goto{originOf(from) - leg.start, static_cast<Name>(from)}, span},
                   scanOf(leg));
  }

  static constexpr Name countName = 0;

  Journey journey;
  Span span;
  /// What a trip does at the end of a lane that it lengthens.
  Assign growth;
  Tallies talliesAtEnd;
};

} // namespace

void solveShuttles(Program& program, Context& context) {
  const Width width = program.machine.width;
  replaceUsualLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    if (llvm::count_if(loop.body, std::mem_fn(&Stmt::is<Scan>)) < 2 || !isLight(loop.body) ||
        usesNames(loop.body))
      return std::nullopt;
    std::optional<Journey> journey = followJourney(loop, width);
    if (!journey)
      return std::nullopt;
    Shuttle shuttle(std::move(*journey), span);
    auto solved = shuttle.solve(loop.offset);
    // A fault at the end of a trail would find the trips after it counted already.
    if (!solved || (shuttle.grows() && program.profiledLoops && program.machine.tapeSize))
      return std::nullopt;
    // A step limit counts the scans out, which the source makes only if a trip is taken here.
    if (program.machine.maxSteps &&
        (!solved->first.finishes(loop.offset) || program.machine.ringSize))
      return std::nullopt;

    context.loopSuperseded(span, shuttle.grows()
                                     ? "a shuttle: each scan goes on from the end of the trail"
                                     : "a shuttle: one scan out serves all its trips");
    return blockOf(withShortcut(std::move(loop), solved->first, std::move(solved->second),
                                !shuttle.checks(), span));
  });
}

} // namespace bfaot::passes
