#include "passes/analysis/effects.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"
#include "runtime/bfaot_runtime.h"

namespace bfaot::passes {

using namespace ir;

namespace {

using Kind = Change::Kind;

bool sameAction(const Change& a, const Change& b) {
  return a.kind == b.kind && a.value == b.value;
}

Change inSequence(const Change& first, const Change& second, Width width) {
  if (second.always && second.kind != Kind::Adds)
    return second;
  if (second.always && first.always)
    return {first.kind, width.wrap(first.value + second.value)};
  if (second.kind == Kind::Sets && sameAction(first, second))
    return first;
  return {Kind::Unknown, 0, first.always || second.always};
}

Change changeOf(const Store& store) {
  if (store.value.isConstant())
    return {Kind::Sets, store.value.number()};
  if (const std::optional<Value> added = addedConstant(store))
    return {Kind::Adds, *added};
  return {};
}

/// The same effects with no cell listed.
Effects inLanes(Effects effects) {
  std::vector<Offsets> cleared;
  std::vector<Offsets> filled;
  for (const auto& [offset, change] : std::exchange(effects.changes, {})) {
    if (change.mayStore(0))
      cleared.emplace_back(offset);
    if (change.kind != Kind::Sets || change.value != 0)
      filled.emplace_back(offset);
  }
  effects.lanesCleared.add(cleared);
  effects.lanesFilled.add(filled);
  effects.lanesRead.add(std::vector<Offsets>(effects.reads.begin(), effects.reads.end()));
  effects.reads.clear();
  return effects;
}

/// Adds the lanes of code that starts where the effects so far end.
void noteLanes(Effects& effects, const Effects& next) {
  effects.lanesRead.add(next.lanesRead + effects.shift);
  if (next.lanesCleared.empty() && next.lanesFilled.empty())
    return;
  const Lanes cleared = next.lanesCleared + effects.shift;
  const Lanes filled = next.lanesFilled + effects.shift;
  for (auto& [offset, change] : effects.changes)
    if (cleared.contains(offset) || filled.contains(offset))
      change.kind = Kind::Unknown;
  effects.lanesCleared.add(cleared);
  effects.lanesFilled.add(filled);
}

/// In these two, `offset` is from the pointer as it is after the code so far.
void noteRead(Effects& effects, Offset offset) {
  const std::optional<Offset> shift = effects.shift.only();
  if (!shift) {
    effects.lanesRead.add(effects.shift + offset);
    return;
  }
  const auto change = effects.changes.find(*shift + offset);
  if (change == effects.changes.end() || !change->second.always)
    effects.reads.insert(*shift + offset);
}

void noteChange(Effects& effects, Offset offset, Change change, Width width) {
  const std::optional<Offset> shift = effects.shift.only();
  if (!shift) {
    Effects single;
    single.changes[offset] = change;
    noteLanes(effects, inLanes(std::move(single)));
    return;
  }
  offset += *shift;
  change.always = change.always && !effects.shiftAtJumps;
  if (effects.lanesCleared.contains(offset) || effects.lanesFilled.contains(offset))
    effects.changes.try_emplace(offset, Change{Kind::Unknown, 0, false});
  const auto [entry, isNew] = effects.changes.try_emplace(offset, change);
  if (!isNew)
    entry->second = inSequence(entry->second, change, width);
  // A flag that is raised and lowered again.
  if (entry->second.kind == Kind::Adds && entry->second.value == 0)
    effects.changes.erase(entry);
}

void noteJump(Effects& effects, const Offsets& shift) {
  effects.shiftAtJumps = effects.shiftAtJumps.value_or(shift).joined(shift);
}

void appendEffects(Effects& effects, const Effects& next, Width width) {
  if (!effects.shift.only()) {
    noteLanes(effects, inLanes(next));
  } else {
    for (const Offset offset : next.reads)
      noteRead(effects, offset);
    noteLanes(effects, next);
    for (const auto& [offset, change] : next.changes)
      noteChange(effects, offset, change, width);
  }
  if (next.shiftAtJumps)
    noteJump(effects, effects.shift + *next.shiftAtJumps);
  effects.shift = effects.shift + next.shift;
  effects.depth = std::max(effects.depth, next.depth);
}

/// For code that does either.
Effects either(Effects effects, Effects other) {
  for (auto& [offset, change] : effects.changes)
    change.always = change.always && other.changes.contains(offset);
  for (const auto& [offset, alternative] : other.changes) {
    Change& change =
        effects.changes.try_emplace(offset, Change{alternative.kind, alternative.value, false})
            .first->second;
    change.always = change.always && alternative.always;
    if (!sameAction(change, alternative))
      change.kind = Kind::Unknown;
  }
  effects.reads.merge(other.reads);
  effects.lanesRead.add(other.lanesRead);
  effects.lanesCleared.add(other.lanesCleared);
  effects.lanesFilled.add(other.lanesFilled);
  for (auto& [offset, change] : effects.changes)
    if (!change.always &&
        (effects.lanesCleared.contains(offset) || effects.lanesFilled.contains(offset)))
      change.kind = Kind::Unknown;
  effects.shift = effects.shift.joined(other.shift);
  effects.depth = std::max(effects.depth, other.depth);
  if (other.shiftAtJumps)
    noteJump(effects, *other.shiftAtJumps);
  return effects;
}

Effects ofLanes(const Lanes& read, const Lanes& changed) {
  Effects effects;
  effects.lanesRead = read;
  effects.lanesCleared = effects.lanesFilled = changed;
  return effects;
}

} // namespace

Effects Effects::anything() {
  Effects effects = ofLanes(Lanes::all(), Lanes::all());
  effects.shift = Offsets::any();
  return effects;
}

Effects Effects::repeated(Value most) const {
  Effects all;
  if (shift.only() == 0) {
    all = either(*this, {});
    for (auto& [offset, change] : all.changes)
      if (change.kind == Kind::Adds)
        change.kind = Kind::Unknown;
    return all;
  }
  all.shift = shift.repeated(most);
  noteLanes(all, inLanes(*this));
  if (shiftAtJumps)
    all.shiftAtJumps = all.shift + *shiftAtJumps;
  return all;
}

RoutineSummary summarizeRoutine(const Block& body, Width width,
                                llvm::ArrayRef<RoutineSummary> callees) {
  RoutineSummary summary{EffectsCache(width, callees).of(body), {}};
  if (weight(body, budgets::weightInlined) > budgets::weightInlined)
    return summary;
  bool isArithmetic = true;
  forEachStmt(body, [&](const Stmt& stmt) {
    isArithmetic = isArithmetic && (stmt.is<Assign>() || stmt.is<Move>() || stmt.is<If>());
  });
  if (isArithmetic)
    summary.arithmetic = body;
  return summary;
}

std::vector<RoutineSummary> summarizeRoutines(const Program& program) {
  std::vector<RoutineSummary> summaries;
  for (const Block& body : program.routines())
    summaries.push_back(summarizeRoutine(body, program.machine.width, summaries));
  return summaries;
}

bool EffectsCache::isAnything(const Effects& effects) const {
  return effects.shift.isAny() && effects.lanesFilled.isAll() && effects.lanesCleared.isAll() &&
         (effects.lanesRead.isAll() || !notesReads);
}

const Effects& EffectsCache::of(const Block& block) {
  if (const auto found = known.find(&block); found != known.end())
    return found->second;
  Effects effects;
  Places places;
  extend(effects, block, places);
  if (++effects.depth > budgets::depthWithEffects)
    effects = inLanes(std::move(effects));
  return known[&block] = std::move(effects);
}

Effects EffectsCache::of(const Stmt& stmt) {
  Effects effects;
  Places places;
  extend(effects, stmt, places);
  return effects;
}

Effects EffectsCache::ofLoop(const Loop& loop) {
  Effects effects = of(loop.body).repeated();
  if (notesReads)
    noteRead(effects, loop.offset);
  if (effects.shift.only() && !effects.shiftAtJumps)
    effects.changes[loop.offset] = {Kind::Sets, 0};
  return effects;
}

Effects EffectsCache::ofScan(const Scan& scan) const {
  Effects step;
  if (notesReads)
    noteRead(step, scan.offset);
  if (scan.mark != 0)
    noteChange(step, scan.offset, {}, width);
  step.shift = scan.stride;
  return step.repeated();
}

Effects EffectsCache::ofArms(const If& branch) {
  const Effects& taken = of(branch.then);
  Effects skipped;
  if (branch.condition.op() == Op::Cell && taken.changes.contains(branch.condition.offset()))
    skipped.changes[branch.condition.offset()] = {Kind::Sets, 0};
  appendEffects(skipped, of(branch.otherwise), width);
  return either(taken, std::move(skipped));
}

/// Any number of its arms run, in any order, each to its end or to a jump.
Effects EffectsCache::ofArms(const Dispatch& dispatch) {
  Effects any;
  for (const Block& arm : dispatch.arms)
    if (!isAnything(any))
      any = either(std::move(any), of(arm));
  any.shift = any.shift.joined(std::exchange(any.shiftAtJumps, {}).value_or(0));
  return any.repeated();
}

void EffectsCache::extend(Effects& effects, const Block& block, Places& places) {
  for (llvm::ArrayRef<Stmt> rest = block; !rest.empty(); rest = rest.drop_front()) {
    if (isAnything(effects) && places.empty()) {
      appendEffects(effects, Effects::anything(), width);
      if (jumpsOut(rest))
        noteJump(effects, effects.shift);
      return;
    }
    extend(effects, rest.front(), places);
    if (budgets::cellsWithEffects.isPassedBy(effects.changes.size() + effects.reads.size()))
      effects = inLanes(std::move(effects));
  }
}

void EffectsCache::extend(Effects& effects, const Stmt& stmt, Places& places) {
  if (notesReads)
    forEachExpr(stmt, [&](const Expr& expr) {
      forEachCell(expr, [&](Offset offset) { noteRead(effects, offset); });
    });
  const auto append = [&](const Effects& next) { appendEffects(effects, next, width); };
  visitKind(Overloaded{
                [&](const Assign& assign) {
                  for (const Store& store : assign.stores)
                    noteChange(effects, store.offset, changeOf(store), width);
                },
                [&](const Move& move) { effects.shift = effects.shift + move.distance; },
                [&](const Read& read) {
                  // At end of input the cell may keep its value.
                  noteRead(effects, read.offset);
                  noteChange(effects, read.offset, {}, width);
                },
                [&](const Data& data) {
                  const Offset last = data.offset + std::ssize(data.values) - 1;
                  append(ofLanes({}, Lanes({{data.offset, last, 1, 0}})));
                },
                [&](const Dump& dump) {
                  for (Offset near = -BFAOT_DUMP_RADIUS; near <= BFAOT_DUMP_RADIUS; ++near)
                    noteRead(effects, dump.offset + near);
                },
                [&](const Loop& loop) { append(ofLoop(loop)); },
                [&](const Scan& scan) { append(ofScan(scan)); },
                [&](const OneOf<If, Dispatch> auto& choice) { append(ofArms(choice)); },
                [&](const Repeat& repeat) {
                  append(of(repeat.body).repeated(repeat.count.upperBound()));
                },
                [&](const Jump&) { noteJump(effects, effects.shift); },
                [&](const Let& let) { extend(effects, let.body, places); },
                [&](const Survey& survey) {
                  const Offsets records =
                      Offsets(survey.stride).repeated(survey.limit.upperBound());
                  for (const Offset offset : survey.cells)
                    effects.lanesRead.add(effects.shift + records + offset);
                  extend(effects, survey.body, places);
                },
                [&](const Place& place) {
                  places.give(place.name, effects.shift + place.offset);
                  extend(effects, place.body, places);
                  places.takeBack();
                },
                [&](const Goto& go) {
                  const Offsets* named = places.find(go.place);
                  effects.shift = named != nullptr ? *named - go.offset : Offsets::any();
                },
                [&](const Call& call) {
                  append(call.routine < routines.size() ? routines[call.routine].effects
                                                        : Effects::anything());
                },
                [&](const Turn&) { append(ofLanes(Lanes::all(), Lanes::all())); },
                [](const OneOf<Write, Print, Routines, Check, Overflow, Tally, TallyScan, Heat,
                               Expect> auto&) {},
            },
            stmt.node);
}

} // namespace bfaot::passes
