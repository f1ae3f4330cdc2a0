// shuttles: a loop that scans out, changes a cell, scans back and counts down, such as
// `[->>[>>]>+<<<[<<]]`, scans out once.
//
// analysis/addressed_trip.h proves that a trip leaves its lanes as they were. If it also leaves
// the cell that ends each, all trips visit the same places, and analysis/phase.h takes many of them
// at once, as if those cells were side by side. If it changes the last end, each scan would pass
// the cells that the one before it passed, so it goes on from there. Only equality steers the
// scans, and the rest is arithmetic modulo 2^bits, so this holds for every width.
#include "passes/pointer/shuttles.h"

#include "ir/substitute.h"
#include "passes/analysis/addressed_trip.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/phase.h"
#include "passes/analysis/scan_numbering.h"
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
  /// The trip uses no name from `first` on.
  Shuttle(AddressedTrip addresses, Name first, Span span)
      : addresses(std::move(addresses)), countName(first), span(span) {}

  /// The trips that can be taken at once, and the code for them.
  std::optional<std::pair<Phase, Block>> solve(Offset tested) {
    Summary trip = addresses.track.changes();
    if (!separateGrowth(trip))
      return std::nullopt;
    std::optional<Phase> phase =
        findPhase(tripOf(trip, addresses.track.condition, tested), addresses.track.guesses);
    const std::optional<Expr> trips = phase ? phase->length() : std::nullopt;
    if (!trips || !isAtHome(phase->guard()) || !requireFirstTrip(*phase, tested))
      return std::nullopt;
    // An index is computed once, at home.
    for (Base& base : addresses.bases) {
      if (!base.index)
        continue;
      base.index = phase->settled(*base.index);
      if (!isAtHome(*base.index) || phase->trip.cells.changesAnyCellOf(*base.index) ||
          !isAtHome(addresses.track.condition) || !phase->finishes(tested) || checks())
        return std::nullopt;
    }
    // With cells that count besides, this is a division that scans over its own flags.
    if (grows() && !phase->finishes(tested))
      return std::nullopt;
    Block code = codeFor(*trips, *phase);
    return std::pair(std::move(*phase), std::move(code));
  }

  bool checks() const { return !llvm::all_of(addresses.checked, std::mem_fn(&Stretch::empty)); }
  bool grows() const { return !growth.stores.empty(); }
  /// Whether the guard alone settles which scans the first trip makes.
  bool hasFixedRoute() const {
    return addresses.bases.size() == 1 || isAtHome(addresses.track.condition);
  }

private:
  /// Only the last place may lose the cell that ends its lane, and what happens there must depend
  /// on nothing else.
  bool separateGrowth(Summary& trip) {
    const std::size_t last = addresses.bases.size();
    const auto losesEnd = [&](std::size_t place) {
      return !addresses.bases[place - 1].index && trip.changes().contains(originOf(place));
    };
    for (std::size_t place = 1; place < last; ++place)
      if (losesEnd(place))
        return false;
    if (!losesEnd(last))
      return true;
    if (readsEnd(addresses.track.condition) || (addresses.hasGuardsAway && !canSurvey(trip)))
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

  /// A guard at the end cannot be moved along with it. Instead, a survey counts the blank cells of
  /// the lane at which it holds. No scan passes those, unless a trip stores to the lane ahead.
  bool canSurvey(const Summary& trip) const {
    const std::size_t last = addresses.bases.size();
    const Base& base = addresses.bases.back();
    return base.target == 0 && llvm::none_of(trip.changes(), [&](const auto& change) {
             const Offset ahead = change.first - originOf(last);
             return placeOf(change.first) == last && ahead % base.stride == 0 &&
                    ahead / base.stride > 0;
           });
  }

  bool readsEnd(const Expr& value) const {
    return anyCell(value, [&](Offset read) { return placeOf(read) == addresses.bases.size(); });
  }

  /// Goes out, naming each place and its cells. Then computes, and visits the places that change.
  Block codeFor(Expr trips, const Phase& phase) const {
    const Expr count = local(trips.width(), countName);
    Summary changes = phase.after(count);
    std::vector<CarriedValues> named;
    std::vector<Base> bases = addresses.bases;
    for (std::size_t place = 0; place <= addresses.bases.size(); ++place) {
      CarriedValues& values =
          named.emplace_back(place == 0 ? countName + 1 : named.back().nextName());
      const auto nameCells = [&](const Expr& value) {
        return substitute(value, [&](Offset read) -> std::optional<Expr> {
          if (placeOf(read) != place)
            return std::nullopt;
          return values.name(cell(value.width(), read - originOf(place)));
        });
      };
      trips = nameCells(trips) * values.name(addresses.checked[place].isInside(trips.width()));
      changes.transform(nameCells);
      for (Base& base : bases)
        if (base.index && place == 0)
          base.index = values.name(*base.index);
    }

    Block code = changes.tallies.toCode(span);
    std::vector<bool> needed(named.size());
    for (std::size_t place = named.size(); place-- > 0;) {
      Block there;
      appendAssign(there, takeChanges(changes, place), span);
      if (place == addresses.bases.size() && grows())
        there.push_back({Repeat{count, growthTrip()}, span});
      else
        append(there, scanTallies(place, count));
      needed[place] = needed[place] || place == 0 || !there.empty() || !named[place].empty();
      if (needed[place] && place > 0)
        needed[placeOf(addresses.bases[place - 1].start)] = true;
      if (!there.empty() || place == 0)
        code.push_back(goTo(place));
      append(code, std::move(there));
    }
    if (grows() && addresses.hasGuardsAway)
      code = blockOf(Stmt{Survey{countName,
                                 trips,
                                 {0},
                                 addresses.checked.back(),
                                 addresses.bases.back().stride,
                                 std::move(code)},
                          span});
    else
      code = blockOf(Stmt{Let{{{countName, trips}}, std::move(code)}, span});

    for (std::size_t place = named.size(); place-- > 0;) {
      if (!needed[place])
        continue;
      Stmt there{Place{static_cast<Name>(place), 0, named[place].around(std::move(code), span)},
                 span};
      code = place == 0 ? Block() : codeToReach(bases[place - 1]);
      code.push_back(std::move(there));
    }
    return code;
  }

  /// The end moves on, so its checks stay. All others have passed, so the same one fails first.
  Block growthTrip() const {
    Block trip = blockOf(scanOf(addresses.bases.back()));
    for (Stmt check : addresses.checks) {
      Offset& position = check.as<Check>()->offset;
      if (placeOf(position) != addresses.bases.size())
        continue;
      position -= originOf(addresses.bases.size());
      trip.push_back(std::move(check));
    }
    append(trip, scanTallies(addresses.bases.size(), constant(addresses.track.cells.width(), 1)));
    append(trip, talliesAtEnd.toCode(span));
    trip.push_back({growth, span});
    return trip;
  }

  /// At a place, counts the scans to it and back for so many trips.
  Block scanTallies(std::size_t place, const Expr& trips) const {
    Block code;
    for (const auto& [tally, end, extra] : addresses.scanTallies) {
      if (end != place)
        continue;
      const Base& base = addresses.bases[place - 1];
      const std::size_t from = placeOf(base.start);
      code.push_back({TallyScan{{tally.loop, tally.counter, trips},
                                static_cast<Name>(from),
                                originOf(from) - base.start + (extra * base.stride),
                                base.stride},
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
      } else if (llvm::any_of(llvm::drop_begin(addresses.bases), std::mem_fn(&Base::target))) {
        return false;
      }
    }
    return true;
  }

  Stmt goTo(std::size_t place) const { return {Goto{0, static_cast<Name>(place)}, span}; }
  Stmt scanOf(const Base& base) const {
    if (base.index)
      return {Repeat{*base.index, blockOf(Stmt{Move{base.stride}, span})}, span};
    return {Scan{0, base.stride, base.target, 0, {}, base.bounded}, span};
  }

  Block codeToReach(const Base& base) const {
    const std::size_t from = placeOf(base.start);
    return blockOf(Stmt{Goto{originOf(from) - base.start, static_cast<Name>(from)}, span},
                   scanOf(base));
  }

  AddressedTrip addresses;
  Name countName;
  Span span;
  /// What a trip does at the end of a lane that it lengthens.
  Assign growth;
  Tallies talliesAtEnd;
};

bool goesOutAndBack(const Block& trip) {
  bool returns = llvm::count_if(trip, actsAsScan) >= 2;
  forEachStmt(trip, [&](const Stmt& stmt) { returns = returns || stmt.is<Goto>(); });
  return returns;
}

} // namespace

void solveShuttlesIn(Block& code, const Program& program, Context& context) {
  const Width width = program.machine.width;
  replaceUsualLoops(code, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    if (loop.hasShortcut || !isLight(loop.body) || !goesOutAndBack(loop.body))
      return std::nullopt;
    std::optional<AddressedTrip> addresses = followAddresses(loop, width);
    if (!addresses)
      return std::nullopt;
    Shuttle shuttle(std::move(*addresses), firstFreeName(loop.body), span);
    auto solved = shuttle.solve(loop.offset);
    // A fault at the end of a trail would find the trips after it counted already.
    if (!solved || (shuttle.grows() && program.profiledLoops && program.machine.tapeSize))
      return std::nullopt;
    // A step limit counts the scans out, so the source must be sure to make them.
    if (program.machine.maxSteps && (!shuttle.hasFixedRoute() || program.machine.ringSize))
      return std::nullopt;

    context.loopSuperseded(span, shuttle.grows()
                                     ? "a shuttle: each scan goes on from the end of the trail"
                                     : "a shuttle: one scan out serves all its trips");
    return blockOf(withShortcut(std::move(loop), solved->first, std::move(solved->second),
                                !shuttle.checks(), span));
  });
}

void solveShuttles(Program& program, Context& context) {
  solveShuttlesIn(program.body, program, context);
}

} // namespace bfaot::passes
