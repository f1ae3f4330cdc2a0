#include "compiler/prove/gap.h"

#include "compiler/prove/cases.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {

Lane Gap::cells() const {
  const Offset last = first + (2 * half() * stride) - (stride > 0 ? 1 : -1);
  return {std::min(first, last), std::max(first, last), 1, first};
}

Term Gap::testAt(Offset strides, Term trips) const {
  const Term moved = translated(test, middle(), middle() + (strides * stride));
  return substitute(moved, [&](const Atom& atom) {
    return test.algebra().of(atom) == index ? std::optional(trips) : std::nullopt;
  });
}

const Gap* Case::gapAt(Lane positions) const {
  const auto gap = llvm::find_if(gaps, [&](const Gap& g) { return g.cells().mayMeet(positions); });
  return gap != gaps.end() ? &*gap : nullptr;
}

bool Case::use(Lane positions) {
  used = used.with(positions);
  return gapAt(positions) == nullptr;
}

Case Case::inMiddleOf(const Gap& gap, Offset from, Offset to) const {
  Case middle{*this};
  middle.forgetEnds();
  for (Offset ahead = -from; ahead <= gap.extraTrips - to; ++ahead)
    middle.assume(gap.testAt(ahead, gap.index - static_cast<Value>(-ahead)), true);
  return middle;
}

std::pair<Offset, Offset> windowOf(const Footprint& trip) {
  Lane all = trip.used.empty() ? 0 : trip.used.front();
  for (const Lane lane : trip.used)
    all = all.with(lane);
  return trip.shift.low > 0 ? std::pair(all.high, all.low) : std::pair(all.low, all.high);
}

Crossing::Crossing(const Run& start, const Footprint& trip, const Gap& gap, Offset extraTrips)
    : start(start), trip(trip), gap(gap), stride(trip.shift.low), extraTrips(extraTrips) {
  const Offset back = windowOf(trip).second;
  for (const Lane stored : trip.stored) {
    Offset last = stored.low;
    for (Offset offset = last; (offset - back) / stride > 0; offset -= stride)
      last = llvm::is_contained(trip.used, Lane(offset - stride)) ? offset - stride : last;
    left.emplace(last, std::nullopt);
    for (Offset offset = last; offset != stored.low; offset += stride)
      carried.insert(offset);
  }
}

std::vector<Term> Crossing::carriedBy(const Run& run, Offset strides) const {
  std::vector<Term> values;
  values.reserve(carried.size() + run.variables.size());
  for (const Offset offset : carried)
    values.push_back(run.at(start.pointer + (strides * stride) + offset));
  for (const Run::Variable& variable : run.variables)
    values.push_back(variable.value);
  return values;
}

/// But for the cells that it has left behind.
Run Crossing::after(Offset strides, Term trips) const {
  Run run = start;
  run.pointer += strides * stride;
  std::vector<Term> values = carriedBy(start, 0);
  for (const auto& [value, gain] : llvm::zip(values, gains))
    value = value + (trips * gain);
  for (const auto& [offset, value] : llvm::zip(carried, values))
    run.stored.insert_or_assign(run.pointer + offset, value);
  for (const auto& [variable, value] :
       llvm::zip(run.variables, llvm::drop_begin(values, carried.size())))
    variable.value = value;
  return run;
}

bool Crossing::prove(Case& at, bool makesGap, Futures& futures) {
  const Step& loop = start.next();
  const bool isForward = stride == gap.stride;
  Case middle = isForward ? at.inMiddleOf(gap, 0, makesGap ? gap.extraTrips + 1 : extraTrips)
                          : at.inMiddleOf(gap, 1 - extraTrips, 1);
  const Term trips = isForward ? gap.index : gap.length - gap.index;

  // The guess comes from the first trip, as far as that goes without a choice.
  Run first = after(gap.half(), trips).then(loop.blocks[0]);
  Path entered = middle;
  entered.assume(first.valueOf(loop.condition()), true);
  first.advance(entered);
  for (const auto& [now, was] : llvm::zip(carriedBy(first, gap.half() + 1), carriedBy(start, 0)))
    gains.push_back(middle.simplify(now - was));
  const auto isOfMiddle = [&](const Atom& atom) {
    return (atom.hasPosition() && areNear(atom.index, gap.middle())) ||
           trips.algebra().of(atom) == gap.index;
  };
  if (mentions(gains, isOfMiddle))
    return false;

  test = isNonZero(after(gap.half(), trips).valueOf(loop.condition()));
  if (!makesGap && !middle.proveZero(isZero(*test)))
    return false;
  middle.assume(*test, true);
  return proveTrip(middle, trips, futures) && proveEdgesLikeMiddle(at);
}

bool Crossing::proveTrip(const Case& middle, Term trips, Futures& futures) {
  const Run now = after(gap.half(), trips);
  const Run next = after(gap.half() + 1, trips + trips.algebra().constant(1));
  const auto isIndex = [&](const Atom& atom) { return trips.algebra().of(atom) == gap.index; };
  return Cases(futures, 0)
      .forEachEnd(middle, now.then(start.next().blocks[0]), [&](const Case& path, const Run& end) {
        if (end.ending != Ending::Finished || end.trace.size() != now.trace.size())
          return path.proveImpossible();
        std::vector<Term> differences;
        for (const auto& [a, b] :
             llvm::zip(carriedBy(end, gap.half() + 1), carriedBy(next, gap.half() + 1)))
          differences.push_back(a - b);
        for (auto& [offset, value] : left) {
          value = value.value_or(path.simplify(end.at(now.pointer + offset)));
          if (mentions(*value, isIndex))
            return false;
          differences.push_back(end.at(now.pointer + offset) - *value);
        }
        return path.proveZero(differences);
      });
}

/// Inside the gap all records are alike. The trips also use a few cells on either side of it.
bool Crossing::proveEdgesLikeMiddle(Case& at) const {
  std::vector<Term> differences;
  for (const Lane offset : trip.used) {
    const Offset first = start.pointer + offset.low;
    const Offset middle = first + (gap.half() * stride);
    for (Offset step = 0; step <= extraTrips; ++step) {
      for (const Offset strides : {step, (2 * gap.half()) + step}) {
        const Offset position = first + (strides * stride);
        const bool isCarried = carried.contains(offset.low);
        if (gap.cells().contains(position) || (step == extraTrips && !isCarried))
          continue;
        if (!at.use(position))
          return false;
        if (!isCarried)
          differences.push_back(start.at(position) -
                                translated(start.at(middle), middle, position));
      }
    }
  }
  return at.proveZero(differences);
}

Run Crossing::finish(Term length) const {
  const Offset strides = (2 * gap.half()) + extraTrips;
  Run run = after(strides, length - static_cast<Value>(-extraTrips));
  for (const auto& [offset, value] : left) {
    const Lane cells = start.pointer + offset + Lane(stride).repeated(strides - 1);
    // Without a value, no path takes a trip.
    if (value)
      run.store({cells, *value, start.pointer + offset + (gap.half() * stride)});
  }
  return run;
}

} // namespace bfaot::prove
