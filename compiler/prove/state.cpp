#include "compiler/prove/state.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// States are copied at every branch.
constexpr std::size_t mostPlaces = 24;
constexpr std::size_t mostRuns = 24;
constexpr std::size_t mostStoresWithheld = 64;
/// A scan for another value may find zeros without end.
constexpr int mostCellsSkipped = 1000;

} // namespace

Lane State::between(Name from, Name to) const {
  return from == to ? 0 : from < to ? distances.at({from, to}) : -distances.at({to, from});
}

void State::locate(Name name, Address address) {
  for (const Name other : llvm::make_first_range(places)) {
    const Lane distance = between({other}, address);
    if (other != name)
      distances[std::minmax(other, name)] = other < name ? distance : -distance;
  }
}

void State::shiftPointer(Lane distance) {
  for (const Name name : llvm::make_first_range(places))
    distances.at({name, here}) = between(name, here) + distance;
  moved = moved + distance;
  loaded.clear();
}

/// Says the same address without that name, if any other is a fixed distance from it.
bool State::rename(Address& address, Name without) const {
  const auto useIfNear = [&](Name name) {
    const Lane distance = between({name}, address);
    if (name != without && distance.isSingle())
      address = {name, distance.low};
    return address.place != without;
  };
  return address.place != without || llvm::any_of(llvm::make_first_range(places), useIfNear) ||
         useIfNear(here);
}

void State::renameRuns(Name without) {
  for (Run run : std::exchange(runs, {}))
    if (rename(run.first, without) && rename(run.end, without))
      runs.push_back(run);
}

void State::updatePlaces() {
  for (auto& [name, place] : places) {
    const Lane pointer = between(name, here);
    if (pointer.isSingle()) {
      place.facts = facts;
      place.facts.move(-pointer);
      continue;
    }
    for (const Offset offset : stored)
      place.facts.setOneOf(pointer + offset, facts.at(offset));
  }
  stored.clear();
}

/// The pointer is about to go an unknown distance.
void State::leave() {
  updatePlaces();
  renameRuns(here);
  loaded.clear();
}

void State::move(Lane distance) {
  if (!distance.isSingle())
    leave();
  for (const Offset offset : std::exchange(stored, {}))
    stored.insert(offset - distance.low);
  for (Run& run : runs)
    for (Address* address : {&run.first, &run.end})
      address->offset -= address->place == here ? distance.low : 0;
  shiftPointer(distance);
  facts.move(distance);
}

void State::store(Offset offset, Fact fact) {
  facts.set(offset, fact);
  loaded.clear();
  if (!places.empty())
    stored.insert(offset);
  if (stored.size() > mostStoresWithheld)
    updatePlaces();
  std::erase_if(runs, [&](const Run& run) {
    const Lane strides = Lane(run.stride).repeated();
    return fact.allows(run.target) && between(run.first, {here, offset}).mayMeet(strides) &&
           between({here, offset}, run.end).mayMeet(strides + run.stride);
  });
}

void State::bind(llvm::ArrayRef<Name> names, llvm::ArrayRef<Term> values) {
  std::vector<std::pair<Term, Fact>> results;
  for (const Term value : values) {
    // A definition that is a constant on one visit would not survive the next.
    const Term simpler = facts.simplify(value);
    const bool helps = !simpler.constant() && mentions(value, std::mem_fn(&Atom::hasPosition));
    results.emplace_back(helps ? simpler : value, facts.about(value));
  }
  for (const auto& [name, result] : llvm::zip(names, results)) {
    const Term value = result.first;
    const Term local = value.algebra().unknown(Symbol::Local, name);
    unbind(name);
    facts.names[name].fact = result.second;
    if (llvm::any_of(names, [&](Name hidden) { return usesName(value, hidden); }))
      continue;
    // A name for a cell lets the values that were computed from that cell outlast it.
    for (Term& earlier : llvm::make_second_range(loaded))
      earlier = substitute(earlier, [&](const Atom& atom) {
        const bool isNamed = atom.symbol == Symbol::Cell && value.algebra().of(atom) == value;
        return isNamed ? std::optional(local) : std::nullopt;
      });
    loaded.emplace(name, value);
  }
  for (const auto& [name, value] : loaded)
    if (!mentions(value, std::mem_fn(&Atom::hasPosition)))
      facts.names[name].definition = value;
}

void State::pin(Name name, Offset offset) {
  // A place that this one hides is lost.
  unbind(name);
  if (places.size() >= mostPlaces)
    unbind(places.begin()->first);
  locate(name, {here, offset});
  distances[{name, here}] = -offset;
  places.emplace(name, Place{facts, moved + offset}).first->second.facts.move(offset);
}

void State::unbind(Name name) {
  facts.forgetName(name);
  std::erase_if(
      loaded, [&](const auto& each) { return each.first == name || usesName(each.second, name); });
  if (!places.contains(name))
    return;
  moved = places.at(name).moved + between(name, here);
  renameRuns(name);
  places.erase(name);
  std::erase_if(distances, [&](const auto& each) {
    return each.first.first == name || each.first.second == name;
  });
}

void State::goTo(Address address) {
  const Lane distance = between({here}, address);
  if (distance.isSingle()) {
    move(distance);
    return;
  }
  leave();
  locate(here, address);
  moved = moved + distance;
  facts.names = std::exchange(facts, places.at(address.place).facts).names;
  facts.move(address.offset);
}

void State::goTo(Name name, Offset offset) {
  if (places.contains(name))
    goTo({name, -offset});
  else
    forget();
}

bool State::skip(const Scan& scan) {
  const auto otherEnd = [&]() -> std::optional<Address> {
    for (const Run& run : runs) {
      // Backward, it passes from the cell before the end to the one before the first.
      const bool isForward = run.stride == scan.stride;
      const Offset lead = (isForward ? 0 : scan.stride) - scan.offset;
      const auto [from, to] =
          isForward ? std::pair(run.first, run.end) : std::pair(run.end, run.first);
      if (run.target == scan.target && std::abs(run.stride) == std::abs(scan.stride) &&
          between(from, {here}) == lead && between(from, to) != 0)
        return Address{to.place, to.offset + lead};
    }
    return std::nullopt;
  };
  const auto stops = [&] { return facts.at(scan.offset).constant() == scan.target; };
  for (int steps = 0; steps < mostCellsSkipped && !stops(); ++steps) {
    if (const std::optional<Address> end = otherEnd())
      goTo(*end);
    else if (!facts.at(scan.offset).allows(scan.target))
      move(scan.stride);
    else
      break;
  }
  return stops();
}

void State::startRun(const Scan& scan) {
  leave();
  if (runs.size() >= mostRuns)
    runs.erase(runs.begin());
  if (Address first = {here, scan.offset}; rename(first, here))
    runs.push_back({first, {here, scan.offset}, scan.stride, scan.target});
}

void State::scan(const Step& loop) {
  const Scan scan = *loop.search();
  if (skip(scan))
    return;
  startRun(scan);
  shiftPointer(Lane(scan.stride).repeated());
  Facts passed = facts;
  passed.assume(loop.condition(), true);
  passed.move(Lane(scan.stride).repeated());
  passed.assume(loop.condition(), true);
  passed.move(scan.stride);
  facts.join(passed);
  facts.assume(loop.condition(), false);
}

/// One of its own runs may be a cell short, if the facts make up for that.
bool State::implies(const Run& run) const {
  return llvm::any_of(runs, [&](const Run& own) {
    const Lane lacks = between(own.end, run.end);
    const Lane next = between({here}, own.end);
    return own.stride == run.stride && own.target == run.target &&
           between(own.first, run.first) == 0 &&
           (lacks == 0 ||
            (lacks == run.stride && next.isSingle() && !facts.at(next.low).allows(run.target)));
  });
}

bool State::join(State other, Lane drift) {
  if (!other.facts.isReachable())
    return false;
  if (!facts.isReachable()) {
    *this = std::move(other);
    return true;
  }
  bool isLess = !std::exchange(loaded, {}).empty();
  for (const Name name : llvm::to_vector(llvm::make_first_range(places))) {
    if (!other.places.contains(name)) {
      unbind(name);
      isLess = true;
    } else if (between(name, here).isSingle() && between(name, here) == other.between(name, here)) {
      drift = 0;
    }
  }
  isLess |= std::erase_if(runs, [&](const Run& run) { return !other.implies(run); }) > 0;

  // Or a loop that moves would withhold ever more stores.
  const bool isApart = drift != 0 || distances != other.distances;
  if (isApart)
    other.updatePlaces();
  if (isApart && !stored.empty()) {
    updatePlaces();
    isLess = true;
  }
  for (const Offset offset : other.stored)
    isLess |= stored.insert(offset).second;
  for (auto& [names, distance] : distances) {
    if (const Lane theirs = other.distances.at(names); !distance.contains(theirs)) {
      distance = distance.with(theirs) + drift.repeated();
      isLess = true;
    }
  }
  for (auto& [name, place] : places) {
    isLess |= place.facts.join(other.places.at(name).facts);
    place.moved = place.moved.with(other.places.at(name).moved);
  }
  moved = moved.with(other.moved);
  return facts.join(other.facts, drift) || isLess;
}

void State::forget() {
  if (facts.isReachable())
    *this = State(facts.nothing());
  moved = Lane::all();
}

} // namespace bfaot::prove
