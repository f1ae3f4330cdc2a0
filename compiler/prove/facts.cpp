#include "compiler/prove/facts.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace bfaot::prove {
namespace {

/// Facts are copied at every branch.
constexpr std::size_t mostEntries = 256;
constexpr std::size_t mostLanes = 64;

} // namespace

Fact Fact::joined(const Fact& other) const {
  if (kind == Kind::OneOf && other.kind == Kind::OneOf) {
    const Fact ends{Kind::OneOf, std::min(low, other.low), std::max(high, other.high)};
    if (ends.allows(low) && ends.allows(high) && ends.allows(other.low) && ends.allows(other.high))
      return ends;
  }
  return allows(0) || other.allows(0) ? Fact() : nonZero();
}

Facts Facts::blank(const ir::Machine& machine) const {
  Facts facts = nothing();
  facts.dirty.clear();
  if (const std::optional<std::uint64_t> cells = machine.cellCount()) {
    facts.learnOnTape(Symbol::NotLeft, machine.firstCell());
    facts.learnOnTape(Symbol::NotRight, machine.firstCell() + static_cast<Offset>(*cells - 1));
  }
  return facts;
}

Facts Facts::unreachable() const {
  Facts facts = nothing();
  facts.reachable = false;
  return facts;
}

Fact Facts::at(Offset offset) const {
  const auto entry = std::ranges::lower_bound(entries, pointer + offset, {}, &Entry::position);
  if (entry != entries.end() && entry->position == pointer + offset)
    return entry->fact;
  return isDirty(pointer + offset) ? Fact() : Fact::exactly(0);
}

bool Facts::areZero(Lane offsets) const {
  const Lane positions = offsets + pointer;
  return llvm::none_of(dirty, [&](Lane lane) { return lane.mayMeet(positions); }) &&
         llvm::all_of(entries, [&](const Entry& entry) {
           return entry.fact.constant() == 0 || !positions.contains(entry.position);
         });
}

bool Facts::isDirty(Lane positions) const {
  return llvm::any_of(dirty, [&](Lane lane) { return lane.contains(positions); });
}

void Facts::makeDirty(Lane positions) {
  if (isDirty(positions))
    return;
  if (dirty.size() >= mostLanes)
    positions = positions.with(*std::ranges::max_element(
        dirty, {}, [&](Lane lane) { return lane.with(positions).stride; }));
  llvm::erase_if(dirty, [&](Lane lane) { return positions.contains(lane); });
  dirty.push_back(positions);
}

void Facts::set(Offset offset, Fact fact) {
  const Offset position = pointer + offset;
  auto entry = std::ranges::lower_bound(entries, position, {}, &Entry::position);
  if (entry == entries.end() || entry->position != position)
    entry = entries.insert(entry, {position, fact});
  entry->fact = fact;
  if (fact == Fact() && isDirty(position))
    entries.erase(entry);
  if (entries.size() > mostEntries + (mostEntries / 4))
    dropEntries();
}

/// Those that say nothing new, and then the farthest.
void Facts::dropEntries() {
  std::erase_if(entries, [&](const Entry& entry) {
    return entry.fact.constant() == 0 && !isDirty(entry.position);
  });
  while (entries.size() > mostEntries) {
    const bool isLeft = pointer - entries.front().position > entries.back().position - pointer;
    const auto farthest = isLeft ? entries.begin() : entries.end() - 1;
    if (farthest->fact.constant() != 0)
      makeDirty(farthest->position);
    entries.erase(farthest);
  }
}

void Facts::setOneOf(Lane offsets, Fact fact) {
  if (offsets.isSingle()) {
    set(offsets.low, fact);
    return;
  }
  for (Entry& entry : entries)
    if (offsets.contains(entry.position - pointer))
      entry.fact = entry.fact.joined(fact);
  if (fact.constant() != 0)
    makeDirty(offsets + pointer);
}

void Facts::forgetName(Offset name) {
  names.erase(name);
  for (Named& other : llvm::make_second_range(names))
    if (other.definition && usesName(*other.definition, name))
      other.definition.reset();
}

void Facts::move(Lane distance) {
  firstCell = firstCell - distance;
  lastCell = lastCell - distance;
  if (distance.isSingle()) {
    pointer += distance.low;
    return;
  }
  for (const Lane lane : std::exchange(dirty, {}))
    makeDirty(lane - distance);
  for (const Entry& entry : std::exchange(entries, {}))
    if (entry.fact.constant() != 0)
      makeDirty(entry.position - distance);
}

bool Facts::join(const Facts& other, Lane drift) {
  if (!other.reachable)
    return false;
  if (!reachable) {
    *this = other;
    return true;
  }
  const Offset toMine = pointer - other.pointer;
  Facts both = nothing();
  both.pointer = pointer;
  both.dirty = dirty;
  for (const auto& [name, mine] : names)
    if (const auto theirs = other.names.find(name); theirs != other.names.end())
      both.names[name] = {mine.fact.joined(theirs->second.fact),
                          mine.definition == theirs->second.definition ? mine.definition
                                                                       : std::nullopt};
  both.firstCell = firstCell.with(other.firstCell);
  both.lastCell = lastCell.with(other.lastCell);

  std::vector<Offset> offsets;
  for (const Facts* side : {static_cast<const Facts*>(this), &other})
    for (const Entry& entry : side->entries)
      offsets.push_back(entry.position - side->pointer);
  std::ranges::sort(offsets);
  offsets.erase(std::ranges::unique(offsets).begin(), offsets.end());
  std::vector<Lane> weakened;
  for (const Lane lane : other.dirty)
    if (!both.isDirty(lane + toMine))
      both.makeDirty(weakened.emplace_back(lane + toMine));
  for (const Offset offset : offsets) {
    const Fact mine = at(offset);
    const Fact fact = mine.joined(other.at(offset));
    if (fact != mine)
      weakened.emplace_back(pointer + offset);
    if (fact != Fact() || !both.isDirty(pointer + offset))
      both.entries.push_back({pointer + offset, fact});
  }
  const bool isLess = !weakened.empty() || both.names != names ||
                      !firstCell.contains(both.firstCell) || !lastCell.contains(both.lastCell);
  if (drift.repeated().isSingle())
    weakened.clear();
  for (const Lane lane : weakened) {
    // Its entries get one more chance, since each trip may make them anew.
    const Lane swept = lane - drift.repeated();
    if (isDirty(swept))
      std::erase_if(both.entries, [&](const Entry& each) { return swept.contains(each.position); });
    both.makeDirty(swept);
  }
  *this = std::move(both);
  return isLess;
}

void Facts::forgetCells() {
  entries.clear();
  dirty = {Lane::all()};
}

void Facts::forgetRecedingEnds(const Facts& earlier) {
  if (!earlier.firstCell.contains(firstCell))
    firstCell = Lane::all();
  if (!earlier.lastCell.contains(lastCell))
    lastCell = Lane::all();
}

Term Facts::simplify(Term term) const {
  // Or nested tests and chains of names would take exponential time.
  llvm::SmallDenseMap<const Atom*, std::optional<Term>, 8> done;
  const auto simplified = [&](const auto& self, Term part) -> Term {
    return substitute(part, [&](const Atom& atom) -> std::optional<Term> {
      if (const std::optional<Value> value = about(atom).constant())
        return part.algebra().constant(*value);
      if (const auto found = done.find(&atom); found != done.end())
        return found->second;
      if (atom.symbol == Symbol::IsZero) {
        const bool mayBeZero = aboutSimplified(self(self, atom.operands[0]), mostCases).allows(0);
        return done[&atom] = mayBeZero ? std::nullopt : std::optional(part.algebra().constant(0));
      }
      const auto named = atom.symbol == Symbol::Local ? names.find(atom.index) : names.end();
      if (named == names.end() || !named->second.definition)
        return std::nullopt;
      const Term value = self(self, *named->second.definition);
      return done[&atom] = value;
    });
  };
  return simplified(simplified, term);
}

Fact Facts::about(const Atom& atom) const {
  if (atom.symbol == Symbol::Cell)
    return at(atom.index);
  if (atom.symbol == Symbol::Local && names.contains(atom.index))
    return names.at(atom.index).fact;
  if ((atom.symbol == Symbol::NotLeft && firstCell.high <= atom.index) ||
      (atom.symbol == Symbol::NotRight && atom.index <= lastCell.low))
    return Fact::exactly(1);
  if (atom.isFlag() || (atom.symbol == Symbol::Remainder && atom.operands[1].constant() == 2))
    return {Fact::Kind::OneOf, 0, 1};
  return {};
}

/// Goes through the cases of atoms that have only two values.
Fact Facts::aboutSimplified(Term term, unsigned cases) const {
  if (const std::optional<Value> value = term.constant())
    return Fact::exactly(*value);
  if (const std::optional<Setting> root = rootOf(term);
      root && about(*root->atom).kind != Fact::Kind::OneOf)
    return about(*root->atom).allows(root->value) ? Fact() : Fact::nonZero();
  for (const Monomial& monomial : term.monomials()) {
    for (const Atom* atom : monomial.atoms) {
      const Fact fact = about(*atom);
      if (fact.kind != Fact::Kind::OneOf || cases == 0)
        continue;
      const Fact first = aboutSimplified(substitute(term, *atom, fact.low), cases - 1);
      return first == Fact()
                 ? first
                 : first.joined(aboutSimplified(substitute(term, *atom, fact.high), cases - 1));
    }
  }
  return {};
}

void Facts::assume(Term term, bool nonZero) {
  // Before it is simplified, since even a known cell may tell where the tape is.
  if (const std::optional<Setting> root = rootOf(term);
      root && root->atom->symbol == Symbol::Cell) {
    learn(*root, !nonZero);
    return;
  }
  term = simplify(term);
  const Fact fact = aboutSimplified(term, mostCases);
  if (nonZero ? fact.constant() == 0 : !fact.allows(0)) {
    *this = unreachable();
    return;
  }
  for (const Setting& flag : forcedFlags(term, nonZero)) {
    if (flag.atom->symbol == Symbol::IsZero)
      assume(flag.atom->operands.front(), flag.value == 0);
    else if (flag.value == 1)
      learnOnTape(flag.atom->symbol, flag.atom->index);
  }
  if (const std::optional<Setting> root = rootOf(term); root && root->atom->symbol == Symbol::Cell)
    learn(*root, !nonZero);
}

void Facts::learn(Setting setting, bool isEqual) {
  const Offset offset = setting.atom->index;
  Fact fact = at(offset);
  if (isEqual ? !fact.allows(setting.value) : fact.constant() == setting.value) {
    *this = unreachable();
    return;
  }
  if (isEqual)
    fact = Fact::exactly(setting.value);
  else if (fact.kind == Fact::Kind::OneOf && fact.allows(setting.value))
    fact = Fact::exactly(fact.low == setting.value ? fact.high : fact.low);
  else if (fact == Fact() && setting.value == 0)
    fact = Fact::nonZero();
  set(offset, fact);
  if (zeroOffTape && !fact.allows(0))
    for (const Symbol side : {Symbol::NotLeft, Symbol::NotRight})
      learnOnTape(side, offset);
}

void Facts::learnOnTape(Symbol side, Offset offset) {
  if (side == Symbol::NotLeft)
    firstCell.high = std::min(firstCell.high, offset);
  else if (side == Symbol::NotRight)
    lastCell.low = std::max(lastCell.low, offset);
}

} // namespace bfaot::prove
