#include "passes/analysis/abstract_tape.h"

#include "ir/substitute.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool readsTape(const Expr& value) {
  return contains(value, Op::Cell) || contains(value, Op::Inside);
}

bool usesName(const Expr& value, Name name) {
  bool found = false;
  forEachNode(value, [&](const Expr& node) {
    found = found || (node.op() == Op::Local && node.number() == name);
  });
  return found;
}

} // namespace

AbstractTape AbstractTape::atStartOf(const Program& program) {
  AbstractTape tape;
  tape.frames = {{Facts::allZero(), 0}};
  // The checks of a profile also record what is used.
  if (program.machine.tapeSize && !program.profiledLoops)
    tape.bounds = {0, static_cast<Offset>(*program.machine.tapeSize - 1)};
  return tape;
}

Offsets AbstractTape::pointer() const {
  Offsets position = facts().pointer;
  for (const Frame& frame : frames)
    position = position + frame.origin;
  return position;
}

bool AbstractTape::hasOnTape(const Offsets& cells) const {
  if (bounds.empty())
    return false;
  const Offsets positions = pointer() + cells;
  return bounds.contains(positions.low()) && bounds.contains(positions.high());
}

Expr AbstractTape::simplify(const Expr& expr) const {
  if (values.empty() && (bounds.empty() || !contains(expr, Op::Inside)))
    return facts().simplify(expr);
  return facts().simplify(rewrite(expr, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() == Op::Inside && hasOnTape(node.offset()))
      return constant(node.width(), 1);
    if (node.op() == Op::Local)
      for (const auto& [name, value] : llvm::reverse(values))
        if (name == node.number())
          return value && !readsTape(*value) ? value : std::nullopt;
    return std::nullopt;
  }));
}

void AbstractTape::store(Offset offset, const Fact& fact) {
  Frame& top = frames.back();
  top.facts.set(offset, fact);
  if (frames.size() > 1)
    top.stored.add(Offsets(top.facts.pointer + offset));
}

void AbstractTape::apply(const Assign& assign) {
  llvm::SmallVector<Fact> results;
  for (const Store& each : assign.stores)
    results.push_back(about(each.value));
  for (const auto& [each, result] : llvm::zip(assign.stores, results))
    store(each.offset, result);
}

void AbstractTape::apply(const Effects& effects, Width width) {
  for (const auto& [cells, stored] : {std::pair(&effects.lanesCleared, Fact::exactly(0)),
                                      std::pair(&effects.lanesFilled, Fact::nonZero())}) {
    frames.back().facts.weaken(*cells, stored);
    if (frames.size() > 1)
      weakenLowerFrames(*cells + facts().pointer, stored);
  }
  for (const auto& [offset, change] : effects.changes) {
    Fact result;
    if (change.kind == Change::Kind::Sets)
      result = Fact::exactly(change.value);
    else if (change.kind == Change::Kind::Adds)
      result = facts().at(offset).scaled(width, 1, change.value);
    store(offset, change.always ? result : result.merged(facts().at(offset)));
  }
  move(effects.shift);
}

void AbstractTape::learn(const Expr& condition, bool nonZero) {
  frames.back().facts.learn(condition, nonZero);
}

void AbstractTape::setOut() {
  if (frames.size() < budgets::framesKept && llvm::any_of(places, [&](const NamedPlace& place) {
        return place.frame == frames.size() - 1;
      }))
    pushFrame();
}

void AbstractTape::move(const Offsets& distances) {
  if (!distances.only()) {
    setOut();
    flushStores();
    for (NamedPlace& place : places)
      if (place.frame == frames.size() - 1)
        place.position = place.position - distances;
    frames.back().origin = frames.back().origin + distances;
    ++frames.back().blurs;
  }
  frames.back().facts.move(distances);
}

/// `positions` are those of the top frame.
void AbstractTape::weakenLowerFrames(Lanes positions, const Fact& stored) {
  for (std::size_t above = frames.size() - 1; above > 0 && !positions.empty(); --above) {
    positions = positions + frames[above].origin;
    Facts& lower = frames[above - 1].facts;
    lower.weaken(positions + -lower.pointer, stored);
  }
}

void AbstractTape::flushStores(Stretch kept) {
  std::vector<Offsets> cleared;
  std::vector<Offsets> unknown;
  std::vector<Offsets> waiting;
  const Lanes stored = std::exchange(frames.back().stored, {});
  for (const Offsets& run : stored.parts()) {
    if (run.high() - run.low() > static_cast<Offset>(budgets::lanesListed))
      unknown.push_back(run);
    else
      for (Offset position = run.low(); position <= run.high(); ++position)
        if (const Offset offset = position - facts().pointer; kept.contains(offset))
          waiting.emplace_back(position);
        else
          (facts().at(offset).isZero() ? cleared : unknown).emplace_back(position);
  }
  frames.back().stored = Lanes(std::move(waiting));
  weakenLowerFrames(Lanes(std::move(cleared)), Fact::exactly(0));
  weakenLowerFrames(Lanes(std::move(unknown)), {});
}

void AbstractTape::nameValues(llvm::ArrayRef<std::pair<Name, std::optional<Expr>>> named) {
  const std::size_t older = values.size();
  for (const auto& [name, value] : named)
    values.push_back({name, value});
  // The new names hide any old ones that are the same.
  for (NamedValue& each : values)
    if (each.value &&
        llvm::any_of(named, [&](const auto& entry) { return usesName(*each.value, entry.first); }))
      each.value.reset();
  // A value in terms of names outlives the cells that it was computed from.
  for (const auto& [index, entry] : llvm::enumerate(named)) {
    const std::optional<Expr>& value = values[older + index].value;
    const bool isHidden =
        llvm::is_contained(llvm::make_first_range(named.drop_front(index + 1)), entry.first);
    if (value && readsTape(*value) && !isHidden)
      for (NamedValue& old : llvm::MutableArrayRef(values).take_front(older))
        if (old.value)
          old.value = replace(*old.value, *value, local(value->width(), entry.first));
  }
}

void AbstractTape::forgetValues(std::size_t count) {
  for (; count > 0; --count) {
    const Name name = values.back().name;
    values.pop_back();
    for (NamedValue& each : values)
      if (each.value && usesName(*each.value, name))
        each.value.reset();
  }
}

void AbstractTape::forgetValuesOfCells() {
  for (NamedValue& each : values)
    if (each.value && readsTape(*each.value))
      each.value.reset();
}

void AbstractTape::namePlace(Name name, Offset offset) {
  places.push_back({name, frames.size() - 1, facts().pointer + offset});
}

void AbstractTape::forgetPlace() {
  places.pop_back();
  // Nothing leads back to the lower frames, which would only grow ever more blurred.
  if (places.empty() && frames.size() > 1)
    frames = {{facts(), pointer() - facts().pointer, {}, frames.back().blurs}};
}

void AbstractTape::goTo(Name name, Offset offset) {
  const auto named = std::ranges::find(places.rbegin(), places.rend(), name, &NamedPlace::name);
  if (named == places.rend()) {
    move(Offsets::any());
    return;
  }
  while (named->frame < frames.size() - 1) {
    flushStores();
    for (NamedPlace& place : places)
      if (place.frame == frames.size() - 1)
        place = {place.name, place.frame - 1, place.position + frames.back().origin};
    frames.pop_back();
  }
  move(named->position - (facts().pointer + offset));
  *named = {name, frames.size() - 1, facts().pointer + offset};
}

AbstractTape AbstractTape::withoutNames() const {
  AbstractTape bare;
  bare.frames = {{facts(), pointer() - facts().pointer}};
  bare.bounds = bounds;
  return bare;
}

bool AbstractTape::isAlignedWith(const AbstractTape& other) const {
  return facts().pointer == other.facts().pointer && frames.size() == other.frames.size() &&
         frames.back().blurs == other.frames.back().blurs && places.size() == other.places.size() &&
         values.size() == other.values.size() &&
         std::ranges::equal(places, other.places, {}, &NamedPlace::name, &NamedPlace::name) &&
         std::ranges::equal(values, other.values, {}, &NamedValue::name, &NamedValue::name);
}

bool AbstractTape::merge(AbstractTape other, const Stretch* kept) {
  bool isLess = false;
  // A loop that moves would leave ever more stores waiting behind it.
  if (kept != nullptr && other.facts().pointer != facts().pointer)
    other.flushStores(*kept);
  if (!isAlignedWith(other))
    for (AbstractTape* side : {this, &other})
      side->setOut();
  while (frames.size() != other.frames.size())
    (frames.size() < other.frames.size() ? *this : other).pushFrame();
  const auto include = [&](Offsets& mine, const Offsets& theirs) {
    const Offsets both = kept != nullptr ? mine.widened(theirs) : mine.joined(theirs);
    isLess = std::exchange(mine, both) != both || isLess;
  };
  // From the other's positions to these, in each frame.
  llvm::SmallVector<Offset> apart;
  for (const auto& [mine, theirs] : llvm::zip(frames, other.frames)) {
    const Offset below = apart.empty() ? 0 : apart.back();
    apart.push_back(mine.facts.pointer - theirs.facts.pointer);
    include(mine.origin, theirs.origin + (below - apart.back()));
    isLess = mine.stored.add(theirs.stored + apart.back()) || isLess;
    std::optional<Offsets> drift;
    if (kept != nullptr && mine.blurs != theirs.blurs)
      drift = Offsets(-Offsets::infinity, Offsets::infinity,
                      std::max<Offset>(mine.origin.stride(), 1), 0);
    else if (kept != nullptr && apart.back() != 0)
      drift = Offsets(-apart.back()).repeated();
    isLess =
        (drift ? mine.facts.widen(theirs.facts, *drift, *kept) : mine.facts.merge(theirs.facts)) ||
        isLess;
  }
  for (const auto& [mine, theirs] : llvm::zip(places, other.places))
    include(mine.position,
            mine.frame == theirs.frame ? theirs.position + apart[mine.frame] : Offsets::any());
  for (const auto& [mine, theirs] : llvm::zip(values, other.values))
    if (mine.value && mine.value != theirs.value) {
      mine.value.reset();
      isLess = true;
    }
  return isLess;
}

} // namespace bfaot::passes
