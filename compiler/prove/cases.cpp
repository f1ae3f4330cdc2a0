#include "compiler/prove/cases.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t fuelOnFixedCells = 20'000;
constexpr std::size_t fuelForMoving = 2'000'000;
/// A fork or a trip copies a path and may ask the solver.
constexpr std::size_t costOfChoice = 50;
constexpr std::array<Offset, 6> margins = {1, 2, 4, 12, 32, 0};
constexpr Offset mostTrips = 200;
/// With the fuel, these keep positions in range, and any fixed distance far less than a gap.
constexpr std::size_t mostGaps = 16;
constexpr Offset largestMove = Offset{1} << 28;

/// Whether each trip takes a bounded number of steps, moves as far, and uses few cells.
bool isSweep(const Step& loop, const std::optional<Footprint>& trip) {
  if (!trip || isIntricate(loop.blocks[0]) || !trip->shift.isSingle() || trip->shift.low == 0)
    return false;
  const auto [front, back] = windowOf(*trip);
  return std::abs(trip->shift.low) < largestMove &&
         llvm::all_of(trip->used, std::mem_fn(&Lane::isSingle)) &&
         (front - back) / trip->shift.low < std::ranges::max(margins);
}

/// That the tapes agree on these cells.
bool proveSameCells(const Case& at, const Run& a, const Run& b, llvm::ArrayRef<Lane> cells) {
  const auto isWanted = [&](Lane some) {
    return llvm::any_of(cells, [&](Lane lane) { return lane.mayMeet(some); });
  };
  std::vector<Term> differences;
  for (const Offset position : storedByEither(a, b))
    if (isWanted(position))
      differences.push_back(a.at(position) - b.at(position));
  // Those that span no gap come from skipped steps, and are the same in both.
  for (const Run::Layer& layer : llvm::concat<const Run::Layer>(a.layers, b.layers)) {
    const Gap* gap = at.gapAt(layer.cells);
    for (Offset position = layer.cells.low; gap != nullptr && position <= layer.cells.high;) {
      const bool isInside = gap->cells().contains(position);
      const Offset tested = position + (isInside ? gap->half() * layer.cells.stride : 0);
      if (isWanted(tested) && !isInside)
        differences.push_back(a.at(tested) - b.at(tested));
      else if (isWanted(tested) &&
               !at.inMiddleOf(*gap, 0, 1).proveZero(a.at(tested) - b.at(tested)))
        return false;
      position += (isInside ? 2 * gap->half() : 1) * layer.cells.stride;
    }
  }
  return at.proveZero(differences);
}

bool proveSameSkip(const Case& at, const Run& a, const Run& b) {
  Footprint footprint = *footprintOf(&a.next());
  if (a.next().shape != b.next().shape || a.pointer != b.pointer ||
      a.trace.size() != b.trace.size() || footprint != footprintOf(&b.next()))
    return at.proveImpossible();
  std::vector<Term> differences;
  for (const Name name : a.next().freeNames) {
    const Term value = a.at(0).algebra().unknown(Symbol::Local, name);
    differences.push_back(a.valueOf(value) - b.valueOf(value));
  }
  for (Lane& lane : footprint.used)
    lane = lane + a.pointer;
  return at.proveZero(differences) && proveSameCells(at, a, b, footprint.used);
}

} // namespace

bool Cases::proveSameEnd(const Case& at, const Run& a, const Run& b) const {
  if (a.skipped.size() != b.skipped.size())
    return at.proveImpossible();
  for (const auto& [first, second] : llvm::zip(a.skipped, b.skipped))
    if (!proveSameSkip(at, *first, *second))
      return false;
  const bool leavesTape = a.ending != Ending::Faulted && a.ending != Ending::Endless;
  return prove::proveSameEnd(at, a, b) &&
         (!leavesTape || at.gaps.empty() || proveSameCells(at, a, b, Lane::all()));
}

bool Cases::forEachEnd(Case at, Run run, Claim claim) {
  while (run.ending == Ending::None) {
    if (isSettled(run))
      return true;
    // A loop that has come to a gap must cross it, whatever the path says of its test.
    if (margin > 0 && run.isAt(Kind::While) && run.next().isIntricate)
      return loop(at, run, claim);
    if (run.future != nullptr && margin > 0 && !use(at, run))
      return false;
    if (run.step(at))
      continue;
    if (!futures.spend())
      return false;

    const Step& step = run.next();
    if (const std::optional<Term> question = run.question(at))
      return forEachOutcome(at, *question, [&](Case given, bool) {
        return forEachEnd(std::move(given), run, claim);
      });
    if (step.kind == Kind::While)
      run.beginTrip();
    else if (llvm::is_contained(llvm::map_range(skipped, std::mem_fn(&Step::shape)), step.shape))
      return skip(std::move(at), std::move(run), claim);
    else if (step.isExpandable())
      run.expand();
    else
      return false;
  }
  return claim(at, run);
}

bool Cases::isSettled(const Run& run) const {
  if (settled.empty() || run.pointer != 0 || !run.stored.empty() || !run.layers.empty() ||
      !run.trace.empty() || !run.skipped.empty())
    return false;
  Code rest;
  for (const Future* future = run.future; future != nullptr; future = future->next)
    if (future->arm != 0)
      return false;
    else if (future->step->kind != Kind::Unbind)
      rest.push_back(future->step);
  // A loop straight after itself does nothing.
  if (settled.back()->kind == Kind::While && sameShape(rest, concat({settled, settled.back()})))
    rest.pop_back();
  return sameShape(rest, settled) && llvm::none_of(run.variables, [&](const auto& variable) {
           return usesName(settled, variable.name);
         });
}

/// Returns whether the next step may be taken.
bool Cases::use(Case& at, const Run& run) {
  const Step& step = run.next();
  wasTooNarrow |=
      !llvm::all_of(cellsUsedBy(step), [&](Offset o) { return at.use(run.pointer + o); });
  return !wasTooNarrow && std::abs(step.kind == Kind::Move ? *step.shift : 0) < largestMove &&
         llvm::all_of(step.cells, [](Offset offset) { return std::abs(offset) < largestMove; });
}

bool Cases::forEachOutcome(const Case& at, Term test, llvm::function_ref<bool(Case, bool)> claim) {
  if (const std::optional<bool> holds = at.outcome(test))
    return claim(at, *holds);
  return futures.spend(costOfChoice) && llvm::all_of(std::array{false, true}, [&](bool holds) {
           Case given = at;
           given.assume(test, holds);
           return given.proveImpossible() || claim(std::move(given), holds);
         });
}

/// Runs the code first, and gives the claim the run with what it had still to do.
bool Cases::after(Case at, const Run& run, CodeRef code, Claim claim, Claim otherEnds) {
  llvm::SaveAndRestore inside(settled, {});
  return forEachEnd(std::move(at), run.then(code), [&](const Case& later, const Run& end) {
    const llvm::SaveAndRestore outside(settled, inside.get());
    return end.ending == Ending::Finished ? claim(later, end.then({}, run.future))
                                          : otherEnds(later, end);
  });
}

bool Cases::loop(const Case& at, const Run& run, Claim claim) {
  const Step& step = run.next();
  const CodeRef trip = step.blocks[0];
  if (const std::optional<Footprint> footprint = footprintOfTrip(step); isSweep(step, footprint))
    return sweep(at, run, {*footprint, at.used}, claim);
  if (!step.tripsLeft() || !trip.front()->isScan() || isIntricate(trip.drop_front()))
    return skip(at, run, claim);
  // Its first scan is made first, so that two runs with the same trips to come stand together. To
  // make a scan twice does no harm.
  return forEachOutcome(at, run.valueOf(step.condition()), [&](Case given, bool holds) {
    if (!holds)
      return forEachEnd(std::move(given), run.then({}, run.future->next), claim);
    const auto goOn = [&](const Case& later, Run there) {
      return std::exchange(there.peels, false) ? loop(later, there, claim)
                                               : skip(later, there, claim);
    };
    return after(std::move(given), run, run.peels ? trip : trip.take_front(), goOn, claim);
  });
}

bool Cases::skip(Case at, Run run, Claim claim) {
  const std::optional<Footprint> footprint = footprintOf(&run.next());
  if (!footprint)
    return false;
  wasTooNarrow |= !llvm::all_of(footprint->used, [&](Lane l) { return at.use(l + run.pointer); });
  const Term unknown = run.at(0).algebra().atom(Symbol::OtherCell, 0, {}, run.skipped.size());
  run.skipped.push_back(std::make_shared<Run>(run));
  for (const Lane lane : footprint->stored)
    run.store({lane + run.pointer, unknown, 0});
  run.future = run.future->next;

  const Future* next = run.future;
  while (next != nullptr && next->step->kind == Kind::Unbind)
    next = next->next;
  if (footprint->shift.isSingle())
    run.pointer += footprint->shift.low;
  else if (next == nullptr || next->step->kind != Kind::Goto)
    return false;
  return !wasTooNarrow && forEachEnd(std::move(at), std::move(run), claim);
}

bool Cases::sweep(Case at, const Run& run, Sweep state, Claim claim) {
  const Step& step = run.next();
  const Offset stride = state.trip.shift.low;
  const auto [front, back] = windowOf(state.trip);
  if (state.trips == state.longest) {
    *state.getsThatLong = true;
    return true;
  }
  if (state.trips > mostTrips || !futures.spend(costOfChoice))
    return false;
  if (const Gap* found = at.gapAt(run.pointer + front)) {
    const Gap gap = *found;
    if (std::abs(stride) != std::abs(gap.stride))
      return false;
    Offset extraTrips = 0;
    while (!gap.cells().contains(run.pointer + back + (extraTrips * stride)))
      ++extraTrips;
    Crossing crossing(run, state.trip, gap, extraTrips);
    if (at.gapAt(run.pointer + front - stride) != nullptr || !crossing.prove(at, false, futures)) {
      wasTooNarrow = true;
      return false;
    }
    Run beyond = crossing.finish(gap.length);
    beyond.ending = gap.isEndless ? Ending::Endless : Ending::None;
    return forEachEnd(std::move(at), std::move(beyond), claim);
  }

  const Offset known = stride > 0 ? state.known.high : state.known.low;
  if (!state.longest && (run.pointer + back - known > 0) == (stride > 0) &&
      run.pointer + back != known) {
    bool getsThatLong = false;
    state.longest = state.trips + (2 * margin) + ((front - back) / stride);
    state.getsThatLong = &getsThatLong;
    return sweep(at, run, state, claim) &&
           (!getsThatLong || sweepFar(std::move(at), run, state, claim));
  }
  if (!use(at, run))
    return false;
  ++state.trips;
  return forEachOutcome(at, run.valueOf(step.condition()), [&](Case given, bool holds) {
    if (!holds)
      return forEachEnd(std::move(given), run.then({}, run.future->next), claim);
    const auto goOn = [&](const Case& later, const Run& next) {
      return sweep(later, next, state, claim);
    };
    return after(std::move(given), run, step.blocks[0], goOn, claim);
  });
}

/// All cells ahead are unused, and the loop makes at least the trips that were not followed singly.
bool Cases::sweepFar(Case at, const Run& run, const Sweep& state, Claim claim) {
  const Step& step = run.next();
  Algebra& algebra = step.condition().algebra();
  const Offset stride = state.trip.shift.low;
  const Offset extraTrips = *state.longest - state.trips;
  const auto count = [&](int which) {
    return algebra.unknown(Symbol::Count, (2 * std::ssize(at.gaps)) + which);
  };
  Gap gap{run.pointer + windowOf(state.trip).first + (margin * stride),
          stride,
          count(0),
          count(1),
          algebra.constant(1),
          extraTrips};
  Crossing crossing(run, state.trip, gap, extraTrips);
  if (at.gaps.size() >= mostGaps || !crossing.prove(at, true, futures))
    return false;
  gap.test = *crossing.test;
  at.use(gap.first + (((2 * gap.half()) + margin) * stride));
  for (Offset trip = 0; trip < extraTrips; ++trip)
    at.assume(gap.testAt(trip - gap.half(), algebra.constant(trip)), true);

  const auto endsAfter = [&](Case given, Gap made) {
    const Term trips = made.length - static_cast<Value>(-extraTrips);
    // A count never comes round to where it was.
    for (Offset trip = -state.trips; trip < extraTrips && step.tripsLeft(); ++trip)
      given.assume(trips - static_cast<Value>(trip), true);
    for (Offset trip = margin; trip < extraTrips; ++trip)
      given.assume(made.testAt(gap.half() + trip, made.length - static_cast<Value>(-trip)), true);
    if (step.tripsLeft())
      made.test = made.test * isNonZero(trips - made.index) *
                  isNonZero(made.index + algebra.constant(state.trips + 1));
    given.gaps.push_back(made);
    const Run end = crossing.finish(made.length);
    for (const Offset offset : cellsUsedBy(step))
      given.use(end.pointer + offset);
    given.assume(end.valueOf(step.condition()), false);
    return given.proveImpossible() || forEachEnd(given, end.then({}, run.future->next), claim);
  };
  if (const std::optional<Term> tripsLeft = step.tripsLeft()) {
    // Where it takes them all, the length needs no unknown.
    Gap whole = gap;
    whole.length = at.simplify(run.valueOf(*tripsLeft)) - static_cast<Value>(extraTrips);
    const bool proved = endsAfter(at, whole);
    at.assume(whole.length - gap.length, true);
    return proved && endsAfter(at, gap);
  }
  // Only so many cells are not zero.
  const Term onBlankTape = substitute(gap.test, [&](const Atom& atom) {
    return atom.symbol == Symbol::Cell && areNear(atom.index, gap.middle())
               ? std::optional(algebra.constant(0))
               : std::nullopt;
  });
  if (const bool proved = endsAfter(at, gap); !proved || onBlankTape.constant() == 0)
    return proved;
  gap.isEndless = true;
  at.gaps.push_back(gap);
  Run lost = run;
  lost.ending = Ending::Endless;
  return claim(at, lost);
}

bool proveByCases(bool moves, Algebra& algebra,
                  llvm::function_ref<bool(Cases&, const Run&)> prove) {
  // Code may reach back farther than any margin where a guard bounds the trips, so that all can be
  // followed.
  for (const Offset margin : moves ? margins : llvm::ArrayRef(margins).take_back()) {
    Futures futures(moves ? fuelForMoving : fuelOnFixedCells);
    Cases cases(futures, margin);
    if (const bool proved = prove(cases, {nullptr, algebra, futures});
        proved || !cases.wasTooNarrow)
      return proved;
  }
  return false;
}

/// The second code runs first, since its counts say how long the gaps are.
bool proveIndexed(CodeRef before, CodeRef after, const Path& nothing, Algebra& algebra) {
  return proveByCases(true, algebra, [&](Cases& cases, const Run& start) {
    cases.skipped = cases.settled = before;
    return cases.forEachEnd({nothing}, start.then(after), [&](const Case& at, const Run& second) {
      const llvm::SaveAndRestore followed(cases.settled, {});
      return cases.forEachEnd(at, start.then(before), [&](const Case& path, const Run& first) {
        return cases.proveSameEnd(path, first, second);
      });
    });
  });
}

} // namespace bfaot::prove
