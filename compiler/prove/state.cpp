#include "compiler/prove/state.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// Each store updates them all.
constexpr std::size_t mostBases = 48;
constexpr Name hidden = Name{1} << 34;

} // namespace

Lane State::distance(std::size_t from, std::size_t to) const {
  if (from > to)
    return -distance(to, from);
  return from == to ? 0 : distance(from, bases[to].parent) + bases[to].origin;
}

/// Puts the pointer at the start of a new last base, which has the facts as they are.
void State::rebase(std::size_t index, std::size_t parent) {
  Base base{facts(), parent, distance(parent, pointer.base) + pointer.offset};
  if (const std::optional<Run>& run = bases[pointer.base].run;
      run && pointer.base == index &&
      (pointer.offset == 0 ||
       (pointer.offset == run->stride && !facts().at(run->end - run->stride).allows(run->target))))
    base.run = run;
  facts().move(-pointer.offset);
  bases.truncate(index);
  bases.push_back(std::move(base));
  pointer = {index, 0};
}

void State::dropUnnamed() {
  if (!places.empty() || bases.size() == 1)
    return;
  bases = {Base{facts()}};
  pointer = {0, 0};
}

/// The pointer is about to go one of these distances.
void State::branch(Lane distance) {
  if (bases.size() >= mostBases)
    places.clear();
  dropUnnamed();
  if (places.empty())
    return;
  rebase(bases.size(), pointer.base);
  bases.back().origin = bases.back().origin + distance;
}

void State::move(Lane distance) {
  if (distance.isSingle())
    pointer.offset += distance.low;
  else
    branch(distance);
  facts().move(distance);
  moved = moved + distance;
}

void State::store(Offset offset, Fact fact) {
  const auto seenFrom = [&](std::size_t base) {
    return distance(base, pointer.base) + (pointer.offset + offset);
  };
  for (const auto& [index, base] : llvm::enumerate(bases)) {
    base.facts.setOneOf(index == pointer.base ? offset : seenFrom(index), fact);
    if (const std::optional<Run>& run = base.run;
        run && fact.allows(run->target) &&
        seenFrom(run->first.base).mayMeet(run->first.offset + Lane(run->stride).repeated()) &&
        seenFrom(index).mayMeet(run->end - run->stride - Lane(run->stride).repeated()))
      base.run.reset();
  }
}

void State::bind(Name name, Fact fact) {
  for (Base& base : bases)
    base.facts.setLocal(name, fact);
}

void State::pin(Name name, Offset offset) {
  for (Name& other : llvm::make_first_range(places))
    other -= (other - name) % hidden == 0 ? hidden : 0;
  places.emplace_back(name, Address{pointer.base, pointer.offset + offset});
}

void State::unbind(Name name) {
  bind(name, {});
  std::erase_if(places, [&](const auto& place) { return place.first == name; });
  for (Name& other : llvm::make_first_range(places))
    other += (other - name) % hidden == 0 ? hidden : 0;
}

void State::goTo(Address address) {
  moved = moved + distance(pointer.base, address.base) + (address.offset - pointer.offset);
  facts().move(-pointer.offset);
  pointer = address;
  facts().move(pointer.offset);
}

void State::goTo(Name name, Offset offset) {
  const auto place = std::ranges::find(places, name, &std::pair<Name, Address>::first);
  if (place != places.end())
    goTo({place->second.base, place->second.offset - offset});
  else
    forget();
}

bool State::isAt(Name name) const {
  return llvm::is_contained(places, std::pair(name, pointer));
}

bool State::skip(const Scan& scan) {
  const auto otherEnd = [&]() -> std::optional<Address> {
    const Address tested = {pointer.base, pointer.offset + scan.offset};
    for (const auto& [index, base] : llvm::enumerate(bases)) {
      const std::optional<Run>& run = base.run;
      if (!run || run->target != scan.target)
        continue;
      if (run->stride == scan.stride && tested == run->first)
        return Address{index, run->end - scan.offset};
      if (run->stride == -scan.stride && tested == Address{index, run->end + scan.stride})
        return Address{run->first.base, run->first.offset + scan.stride - scan.offset};
    }
    return std::nullopt;
  };
  // A scan for another value may find zeros without end.
  for (int steps = 0; steps < 1000 && facts().at(scan.offset).constant() != scan.target; ++steps) {
    if (const std::optional<Address> end = otherEnd())
      goTo(*end);
    else if (!facts().at(scan.offset).allows(scan.target))
      move(scan.stride);
    else
      break;
  }
  return facts().at(scan.offset).constant() == scan.target;
}

void State::startRun(const Scan& scan) {
  const Address first = {pointer.base, pointer.offset + scan.offset};
  branch(Lane(scan.stride).repeated());
  if (!places.empty())
    bases.back().run = {first, scan.offset, scan.stride, scan.target};
}

void State::scan(const Step& loop) {
  const Scan scan = *loop.search();
  if (skip(scan))
    return;
  startRun(scan);
  Facts passed = facts();
  passed.assume(loop.condition(), true);
  passed.move(Lane(scan.stride).repeated());
  passed.assume(loop.condition(), true);
  passed.move(scan.stride);
  facts().join(passed);
  facts().assume(loop.condition(), false);
  moved = moved + Lane(scan.stride).repeated();
}

/// Bases are matched by their index. Any matching is sound, since all that is said of them is
/// joined.
bool State::join(State other, Lane drift) {
  if (!other.facts().isReachable())
    return false;
  if (!facts().isReachable()) {
    *this = std::move(other);
    return true;
  }
  moved = moved.with(other.moved);
  std::size_t shared = 0;
  while (shared < std::min(bases.size(), other.bases.size()) &&
         bases[shared].parent == other.bases[shared].parent)
    ++shared;
  bool isLess = std::erase_if(places, [&](const auto& place) {
                  return place.second.base >= shared || !llvm::is_contained(other.places, place);
                }) > 0;
  other.places = places;
  dropUnnamed();
  other.dropUnnamed();
  if (places.empty())
    return facts().join(other.facts(), drift) || isLess;

  const std::size_t earlierSize = bases.size();
  if (pointer != other.pointer || pointer.base >= shared) {
    std::size_t index = std::min({pointer.base, other.pointer.base, shared});
    for (const auto& [name, address] : places)
      index = std::max(index, address.base + 1);
    const std::size_t parent = index < shared ? bases[index].parent : index - 1;
    isLess = isLess || pointer != Address{index, 0} || bases[index].parent != parent;
    rebase(index, parent);
    other.rebase(index, parent);
  } else {
    bases.truncate(shared);
    drift = 0;
  }
  for (const auto& [index, base] : llvm::enumerate(bases)) {
    const Base& theirs = other.bases[index];
    const Lane widening = index == pointer.base ? drift : 0;
    isLess = base.facts.join(theirs.facts, widening) || isLess;
    if (!base.origin.contains(theirs.origin)) {
      base.origin = base.origin.with(theirs.origin) + widening.repeated();
      isLess = true;
    }
    if (base.run && base.run != theirs.run) {
      base.run.reset();
      isLess = true;
    }
  }
  return isLess || bases.size() != earlierSize;
}

void State::forget() {
  if (facts().isReachable())
    *this = State(facts().nothing());
  moved = Lane::all();
}

} // namespace bfaot::prove
