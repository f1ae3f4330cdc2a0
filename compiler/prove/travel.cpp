#include "compiler/prove/travel.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// With offsets and moves this small, no run has the fuel to get far, or across a gap unnoticed.
constexpr Offset largestOffset = 1000;
constexpr Offset far = Offset{1} << 30;
constexpr Offset recordsInGap = 4 * far;
constexpr std::size_t costOfChoice = 10;

bool isSmall(Offset offset) {
  return std::abs(offset) <= largestOffset;
}

/// Positive if the position lies beyond the origin, for one who goes by this stride.
Offset lead(Offset position, Offset origin, Offset stride) {
  return stride > 0 ? position - origin : origin - position;
}

void noteUse(Terrain& terrain, Offset position) {
  terrain.lowest = std::min(terrain.lowest, position);
  terrain.highest = std::max(terrain.highest, position);
}

const Gap* gapAt(const Terrain& terrain, Offset position) {
  const auto gap = llvm::find_if(terrain.gaps, [&](const Gap& g) { return g.contains(position); });
  return gap != terrain.gaps.end() ? &*gap : nullptr;
}

std::optional<Search> asSearch(const Step& step) {
  if (step.kind != Kind::While || step.blocks[0].size() != 1 ||
      step.blocks[0][0]->kind != Kind::Move)
    return std::nullopt;
  const std::optional<Setting> root = rootOf(step.condition());
  const Offset stride = *shiftOf(step.blocks[0]);
  if (!root || root->atom->symbol != Symbol::Cell || stride == 0 || !isSmall(stride))
    return std::nullopt;
  return Search{root->atom->index, stride, root->value};
}

/// A scan for a zero, which is sure to end, and then assignments that depend on the tape alone.
bool canBePutOff(CodeRef trip) {
  const std::optional<Search> search = trip.empty() ? std::nullopt : asSearch(*trip.front());
  return search && search->target == 0 && llvm::all_of(trip.drop_front(), [](const Step* step) {
           return step->kind == Kind::Assign &&
                  llvm::none_of(atomsOf(step->values),
                                [](const Atom* atom) { return atom->symbol == Symbol::Local; });
         });
}

/// Proves the claim for each outcome that the test can have.
Proof forEachOutcome(const Terrain& terrain, Term test,
                     llvm::function_ref<Proof(const Terrain&, bool holds)> claim) {
  if (const std::optional<bool> holds = terrain.path.outcome(test))
    return claim(terrain, *holds);
  for (const bool holds : {false, true}) {
    Terrain given = terrain;
    given.path.assume(test, holds);
    if (!given.path.proveImpossible())
      if (Proof proof = claim(given, holds); !proof)
        return proof;
  }
  return {};
}

} // namespace

bool Gap::contains(Offset position) const {
  const Offset depth = lead(position, madeBy.offset, madeBy.stride);
  return depth >= 0 && depth < recordsInGap * std::abs(madeBy.stride);
}

bool Gap::admits(const Search& search, Offset position) const {
  return search.target == madeBy.target && std::abs(search.stride) == std::abs(madeBy.stride) &&
         (position - madeBy.offset) % search.stride == 0 && !contains(position - search.stride);
}

bool Backlog::mayReach(Offset position) const {
  const CodeRef trip = repeat->blocks[0];
  const Offset stride = asSearch(*trip.front())->stride;
  return llvm::any_of(trip, [&](const Step* step) {
    return llvm::any_of(*cellsUsedBy(*step), [&](Offset offset) {
      const Offset ahead = lead(position, pointer + offset, stride);
      return ahead >= 0 && (ahead % stride == 0 || ahead >= far);
    });
  });
}

bool areNear(Offset a, Offset b) {
  return std::abs(a - b) < far;
}

Proof Travel::follow(Terrain terrain, Traveller at, CodeRef code, Claim claim) {
  while (!code.empty() && !at.isEndless) {
    const Step* step = code.front();
    code = code.drop_front();
    if (!futures.spend() || !use(terrain, at, *step))
      return failure();
    if (isStraight(step)) {
      at.run = at.run.then(step);
      at.run.advance(terrain.path);
      if (at.run.ending != Ending::Finished)
        return failure();
    } else if (const auto* go = step->as<ir::Goto>();
               go != nullptr && at.places.contains(go->place)) {
      at.run.pointer = at.places.at(go->place) - go->offset;
    } else if (step->kind == Kind::Repeat &&
               (code.empty() || code.front()->as<ir::Goto>() == nullptr)) {
      // Nobody knows where the trips that are put off leave the pointer.
      return failure();
    } else {
      return enter(terrain, at, *step, [&](const Terrain& later, const Traveller& there) {
        return follow(later, there, code, claim);
      });
    }
  }
  return claim(terrain, at);
}

/// Returns whether the step can be taken as it stands.
bool Travel::use(Terrain& terrain, const Traveller& at, const Step& step) {
  const std::optional<std::vector<Offset>> offsets = cellsUsedBy(step);
  if (!offsets || !llvm::all_of(*offsets, isSmall) || !llvm::all_of(step.cells, isSmall) ||
      (step.kind == Kind::Move && !isSmall(*step.shift)))
    return false;
  return llvm::all_of(*offsets, [&](Offset offset) {
    const Offset position = at.run.pointer + offset;
    noteUse(terrain, position);
    wasTooNarrow = wasTooNarrow || gapAt(terrain, position) != nullptr;
    return !wasTooNarrow && !(at.backlog && at.backlog->mayReach(position));
  });
}

Proof Travel::enter(const Terrain& terrain, const Traveller& at, const Step& step, Claim claim) {
  if (!futures.spend(costOfChoice))
    return failure();
  if (step.kind == Kind::If)
    return forEachOutcome(terrain, at.run.valueOf(step.condition()),
                          [&](const Terrain& given, bool holds) {
                            return follow(given, at, step.blocks[holds ? 0 : 1], claim);
                          });
  if (const std::optional<Search> search = asSearch(step); search && !at.backlog)
    return scan(terrain, at, *search, claim);
  if (step.kind == Kind::Repeat && canBePutOff(step.blocks[0]) && !at.backlog)
    return repeat(terrain, at, step, at.run.valueOf(step.condition()), claim);

  Traveller inside = at;
  if (const auto* place = step.as<ir::Place>())
    inside.places[place->name] = at.run.pointer + place->offset;
  else if (step.as<ir::Let>() != nullptr)
    inside.run.bind(step);
  else
    return failure();
  return follow(terrain, inside, step.blocks[0], [&](const Terrain& later, Traveller outside) {
    outside.places = at.places;
    outside.run.locals = at.run.locals;
    return claim(later, outside);
  });
}

Proof Travel::scan(Terrain terrain, Traveller at, const Search& search, Claim claim) {
  const auto [offset, stride, target] = search;
  const Offset edge = (stride > 0 ? terrain.highest : terrain.lowest) + (margin * stride);
  for (; futures.spend(); at.run.pointer += stride) {
    const Offset position = at.run.pointer + offset;
    if (const Gap* gap = gapAt(terrain, position)) {
      if (!gap->admits(search, position))
        return failure();
      at.isEndless = gap->isEndless;
      if (at.isEndless)
        return claim(terrain, at);
      at.run.pointer += (recordsInGap - 1) * stride;
      continue;
    }
    if (lead(position, edge, stride) >= 0)
      return scanUnusedCells(terrain, at, search, claim);
    noteUse(terrain, position);
    std::optional<Terrain> passed;
    Proof stopped = forEachOutcome(terrain, at.run.at(position) - target,
                                   [&](const Terrain& given, bool goesOn) {
                                     if (goesOn)
                                       passed = given;
                                     return goesOn ? Proof() : claim(given, at);
                                   });
    if (!stopped || !passed)
      return stopped;
    terrain = std::move(*passed);
  }
  return failure();
}

Proof Travel::scanUnusedCells(const Terrain& terrain, const Traveller& at, const Search& search,
                              Claim claim) const {
  const auto [offset, stride, target] = search;
  const auto withGap = [&](bool isEndless) {
    Terrain apart = terrain;
    const Offset first = at.run.pointer + search.offset;
    apart.gaps.push_back({{first, search.stride, search.target}, isEndless});
    noteUse(apart, first + (recordsInGap * search.stride));
    return apart;
  };
  for (Offset passed = 0; passed <= margin; ++passed) {
    Terrain given = passed < margin ? terrain : withGap(false);
    Traveller there = at;
    there.run.pointer += ((passed < margin ? 0 : recordsInGap) + passed) * stride;
    const Offset stop = there.run.pointer + offset;
    for (Offset back = 0; back <= passed; ++back)
      given.path.assume(there.run.at(stop - (back * stride)) - target, back > 0);
    noteUse(given, stop);
    if (Proof proof = claim(given, there); !proof)
      return proof;
  }
  // Only so many cells are not zero.
  if (target == 0)
    return {};
  Traveller lost = at;
  lost.isEndless = true;
  return claim(withGap(true), lost);
}

Proof Travel::repeat(const Terrain& terrain, const Traveller& at, const Step& step, Term count,
                     Claim claim) {
  const CodeRef trip = step.blocks[0];
  const auto goOn = [&](const Terrain& later, Traveller there) {
    there.unrolls = false;
    return repeat(later, there, step, count - 1, claim);
  };
  // The next scan is made first, so that two runs with the same trips to come stand together.
  const auto putOff = [&](Terrain later, Traveller there) {
    if (!llvm::all_of(trip, [&](const Step* each) { return use(later, there, *each); }))
      return failure();
    there.backlog = {&step, there.run.pointer, count};
    return claim(later, there);
  };
  return forEachOutcome(terrain, count, [&](const Terrain& given, bool hasTrips) {
    if (!hasTrips)
      return claim(given, at);
    return at.unrolls ? follow(given, at, trip, goOn)
                      : follow(given, at, trip.take_front(), putOff);
  });
}

} // namespace bfaot::prove
