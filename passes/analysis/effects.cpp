#include "passes/analysis/effects.h"

#include "ir/build.h"
#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"
#include "runtime/bfaot_runtime.h"

namespace bfaot::passes {

using namespace ir;

namespace {

using Kind = Change::Kind;

Effects anything() {
  Effects effects;
  effects.fixed = false;
  return effects;
}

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

/// `offset` is from the pointer as it is after the code so far.
void noteRead(Effects& effects, Offset offset) {
  const auto change = effects.changes.find(effects.shift + offset);
  if (change == effects.changes.end() || !change->second.always)
    effects.reads.insert(effects.shift + offset);
}

void noteChange(Effects& effects, Offset offset, const Change& change, Width width) {
  const auto [entry, isNew] = effects.changes.try_emplace(effects.shift + offset, change);
  if (!isNew)
    entry->second = inSequence(entry->second, change, width);
  // A flag that is raised and lowered again.
  if (entry->second.kind == Kind::Adds && entry->second.value == 0)
    effects.changes.erase(entry);
}

void appendEffects(Effects& effects, const Effects& next, Width width) {
  effects.fixed = effects.fixed && next.fixed;
  for (const Offset offset : next.reads)
    noteRead(effects, offset);
  for (const auto& [offset, change] : next.changes)
    noteChange(effects, offset, change, width);
  effects.shift += next.shift;
}

Change changeOf(const Store& store) {
  if (store.value.isConstant())
    return {Kind::Sets, store.value.number()};
  if (const std::optional<Value> added = addedConstant(store))
    return {Kind::Adds, *added};
  return {};
}

} // namespace

const Effects& EffectsCache::of(const Block& block) {
  if (const auto found = known.find(&block); found != known.end())
    return found->second;
  Effects effects;
  for (const Stmt& stmt : block) {
    extend(effects, stmt);
    if (!effects.fixed ||
        budgets::cellsWithEffects.isPassedBy(effects.changes.size() + effects.reads.size())) {
      effects = anything();
      break;
    }
  }
  return known[&block] = std::move(effects);
}

Effects EffectsCache::of(const Stmt& stmt) {
  Effects effects;
  extend(effects, stmt);
  return effects;
}

Effects EffectsCache::ofLoop(const Loop& loop) {
  Effects effects = of(loop.body);
  for (auto& [offset, change] : effects.changes)
    change = change.kind == Kind::Sets ? Change{Kind::Sets, change.value, false}
                                       : Change{Kind::Unknown, 0, false};
  effects.reads.insert(loop.offset);
  effects.changes[loop.offset] = {Kind::Sets, 0};
  return effects;
}

Effects EffectsCache::ofArms(const If& branch) {
  Effects effects = of(branch.then);
  Effects other = of(branch.otherwise);
  if (branch.condition.op() == Op::Cell && effects.changes.contains(branch.condition.offset()))
    other.changes.try_emplace(branch.condition.offset(), Change{Kind::Sets, 0});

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
  return effects;
}

void EffectsCache::extend(Effects& effects, const Stmt& stmt) {
  const auto shiftIfFixed = [&](const Block& block) {
    const Effects& inner = of(block);
    return inner.fixed ? Shift(inner.shift) : Shift();
  };
  if (!shiftOf(stmt, shiftIfFixed)) {
    effects.fixed = false;
    return;
  }
  forEachExpr(stmt, [&](const Expr& expr) {
    forEachCell(expr, [&](Offset offset) { noteRead(effects, offset); });
  });
  visitKind(Overloaded{
                [&](const Assign& assign) {
                  for (const Store& store : assign.stores)
                    noteChange(effects, store.offset, changeOf(store), width);
                },
                [&](const Move& move) { effects.shift += move.distance; },
                [&](const Read& read) {
                  // At end of input the cell may keep its value.
                  noteRead(effects, read.offset);
                  noteChange(effects, read.offset, {}, width);
                },
                [&](const Dump& dump) {
                  for (Offset near = -BFAOT_DUMP_RADIUS; near <= BFAOT_DUMP_RADIUS; ++near)
                    noteRead(effects, dump.offset + near);
                },
                [&](const Loop& loop) { appendEffects(effects, ofLoop(loop), width); },
                [&](const If& branch) { appendEffects(effects, ofArms(branch), width); },
                // Too many cells to list, or cells that only the running program knows.
                [&](const OneOf<Data, Scan, Repeat, Let, Survey, Place, Goto, Dispatch, Jump,
                                Routines, Call, Turn, TallyScan> auto&) { effects.fixed = false; },
                [](const OneOf<Write, Print, Check, Overflow, Tally, Heat> auto&) {},
            },
            stmt.node);
}

} // namespace bfaot::passes
