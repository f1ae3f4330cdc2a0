#include "passes/analysis/track.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

Expr holds(const Expr& value, bool nonZero) {
  return nonZero ? isNonZero(value) : isZero(value);
}

/// A product of tests for nonzero doubles with each, as it is multiplied out, so a long one
/// becomes a choice.
Expr both(const Expr& first, const Expr& second) {
  constexpr std::size_t mostTerms = 8;
  if (first.op() == Op::Sum && second.op() == Op::Sum &&
      (first.operands().size() + 1) * (second.operands().size() + 1) > mostTerms)
    return select(second, first, constant(first.width(), 0));
  return first * second;
}

} // namespace

llvm::SmallVector<Offset> cellsInside(const Expr& condition) {
  llvm::SmallVector<Offset> cells;
  forEachNode(condition, [&](const Expr& node) {
    if (node.op() == Op::Inside && replace(condition, node, constant(node.width(), 0)).is(0))
      cells.push_back(node.offset());
  });
  return cells;
}

bool vanishesOnBlankTape(const Expr& value) {
  return substitute(value, [&](Offset) { return std::optional(constant(value.width(), 0)); }).is(0);
}

Expr Track::withGuesses(const Expr& value) const {
  return substitute(value, [&](Offset position) {
    const auto found = guesses.find(position);
    return found == guesses.end() ? std::nullopt
                                  : std::optional(constant(value.width(), found->second));
  });
}

Expr Track::withDecisions(Expr value) const {
  for (const Decision& decision : decisions) {
    if (value.isConstant())
      break;
    value = assume(value, decision.tested, decision.nonZero);
    if (!decision.nonZero)
      if (const Expr difference = value - decision.tested; difference.isConstant())
        value = difference;
  }
  return value;
}

Expr Track::valueOf(const Expr& expr) const {
  if (named.empty())
    return withDecisions(cells.after(shifted(expr, pointer)));
  return withDecisions(
      rewrite(shifted(expr, pointer), [&](const Expr& node) -> std::optional<Expr> {
        for (const auto& [name, value] : llvm::reverse(named))
          if (node.op() == Op::Local && node.number() == name)
            return withGuesses(value);
        return node.op() == Op::Cell ? std::optional(cells.valueOf(node.offset())) : std::nullopt;
      }));
}

std::optional<bool> Track::outcome(const Expr& value) const {
  const Expr zero = withDecisions(isZero(withGuesses(value)));
  return zero.isConstant() ? std::optional(zero.is(0)) : std::nullopt;
}

bool Track::hasChanged(Offset position) const {
  const auto guessed = guesses.find(position);
  return guessed == guesses.end() ? cells.changes().contains(position)
                                  : !cells.valueOf(position).is(guessed->second);
}

Summary Track::changes() const {
  Summary changed = cells;
  for (const auto& [position, value] : guesses)
    if (!hasChanged(position))
      changed.leaveUnchanged(position);
  return changed;
}

Expr Track::guard() const {
  Expr all = condition * checked.isInside(cells.width());
  for (const auto& [position, value] : guesses)
    all = all * isZero(cell(cells.width(), position) - value);
  return all;
}

void Track::apply(const Assign& assign) {
  llvm::SmallVector<Expr> values;
  for (const Store& store : assign.stores)
    values.push_back(valueOf(store.value));
  for (const auto& [store, value] : llvm::zip(assign.stores, values))
    cells.set(pointer + store.offset, std::move(value));
}

void Track::apply(const Tally& tally) {
  cells.tallies.add(transformed(tally, [&](const Expr& factor) { return valueOf(factor); }));
}

void Track::apply(const Summary& code) {
  for (const Tally& tally : code.tallies.all())
    apply(tally);
  apply(code.toAssign());
}

void Track::decide(const Expr& value, bool nonZero) {
  const Terms fails(isZero(value));
  if (fails.terms.empty())
    return;
  if (decisions.size() == budgets::decisions)
    decisions.erase(decisions.begin());
  // Record the test in the form in which later expressions will contain it.
  if (fails.terms.size() > 1) {
    decisions.push_back({isZero(value), !nonZero});
    return;
  }
  const Expr& atom = fails.terms.front().atom;
  const bool atomHolds = nonZero == (fails.constant != 0);
  if (atom.op() == Op::IsZero)
    decisions.push_back({atom.operand(0), !atomHolds});
  else
    decisions.push_back({atom, atomHolds});
}

void Track::require(const Expr& value, bool nonZero) {
  condition = both(condition, holds(value, nonZero));
  decide(value, nonZero);
}

void Track::passGuard(const Expr& guard) {
  Expr rest = guard;
  for (const Offset offset : cellsInside(guard)) {
    passCheck(offset);
    rest = replace(rest, inside(guard.width(), offset), constant(guard.width(), 1));
  }
  require(valueOf(rest), true);
}

void Track::guess(Offset position, Value value) {
  if (!guesses.try_emplace(position, cells.width().wrap(value)).second)
    return;
  cells.set(position, withGuesses(cells.valueOf(position)));
  cells.transform([&](const Expr& each) { return withGuesses(each); });
  condition = withGuesses(condition);
  for (const Decision& decision : std::exchange(decisions, {}))
    decide(withGuesses(decision.tested), decision.nonZero);
}

bool Track::guessZero(const Expr& value) {
  if (const auto [base, addend] = splitConstant(value); base.op() == Op::Cell)
    guess(base.offset(), -addend);
  else if (vanishesOnBlankTape(value))
    guessBlank(value);
  return withGuesses(value).is(0);
}

void Track::guessBlank(const Expr& value) {
  forEachCell(value, [&](Offset position) { guess(position, 0); });
}

bool Track::shareGuesses(const Track& other) {
  return llvm::all_of(other.guesses, [&](const auto& theirs) {
    guess(theirs.first, theirs.second);
    return guesses.at(theirs.first) == theirs.second;
  });
}

Track Track::fork(const Expr& value, bool nonZero) const {
  Track arm = *this;
  arm.condition = constant(cells.width(), 1);
  arm.decide(value, nonZero);
  return arm;
}

void Track::join(const Expr& value, const Track& taken, const Track& skipped, Summary both) {
  pointer = taken.pointer;
  checked = taken.checked.with(skipped.checked);
  condition = condition * select(value, taken.condition, skipped.condition);
  cells = std::move(both);
}

void Track::continueFrom(Track arm, const Expr& value, bool nonZero) {
  arm.condition = both(arm.condition, arm.withGuesses(both(condition, holds(value, nonZero))));
  *this = std::move(arm);
}

} // namespace bfaot::passes
