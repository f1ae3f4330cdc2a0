#include "passes/analysis/tallies.h"

#include "ir/substitute.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool anyFactor(const Tally& tally, llvm::function_ref<bool(const Expr&)> matches) {
  return matches(tally.amount) || llvm::any_of(tally.times, matches);
}

/// Whether the sum of two amounts fits in a cell. A first trip and the rest of them always do.
bool addUp(const Expr& a, const Expr& b) {
  return a.upperBound() <= a.width().max() - b.upperBound() || isNonZero(a + b) == a;
}

} // namespace

Tally transformed(Tally tally, llvm::function_ref<Expr(const Expr&)> change) {
  tally.amount = change(tally.amount);
  for (Expr& factor : tally.times)
    factor = change(factor);
  return tally;
}

Tally times(Tally tally, llvm::ArrayRef<Expr> factors) {
  llvm::append_range(tally.times, factors);
  return tally;
}

bool Tallies::unwieldy() const {
  return budgets::tallies.isPassedBy(list.size()) || llvm::any_of(list, [](const Tally& tally) {
           return anyFactor(tally, [](const Expr& factor) {
             return budgets::valueSize.isPassedBy(factor.size());
           });
         });
}

void Tallies::add(Tally tally) {
  if (anyFactor(tally, [](const Expr& factor) { return factor.is(0); }))
    return;
  std::erase_if(tally.times, [](const Expr& factor) { return factor.is(1); });
  if (tally.amount.is(1) && !tally.times.empty()) {
    tally.amount = tally.times.front();
    tally.times.erase(tally.times.begin());
  }
  if (Tally* last = list.empty() ? nullptr : &list.back();
      last != nullptr && last->loop == tally.loop && last->counter == tally.counter &&
      last->times == tally.times && addUp(last->amount, tally.amount))
    last->amount = last->amount + tally.amount;
  else
    list.push_back(std::move(tally));
}

void Tallies::transform(llvm::function_ref<Expr(const Expr&)> change) {
  for (Tally& tally : std::exchange(list, {}))
    add(transformed(std::move(tally), change));
}

Tallies Tallies::takeReading(llvm::function_ref<bool(Offset)> matches) {
  Tallies taken;
  for (Tally& tally : std::exchange(list, {})) {
    const bool reads = anyFactor(tally, [&](const Expr& each) { return anyCell(each, matches); });
    (reads ? taken.list : list).push_back(std::move(tally));
  }
  return taken;
}

void Tallies::forEachCell(llvm::function_ref<void(Offset)> visit) const {
  for (const Tally& tally : list) {
    ir::forEachCell(tally.amount, visit);
    for (const Expr& factor : tally.times)
      ir::forEachCell(factor, visit);
  }
}

Block Tallies::toCode(Span span) const {
  Block code;
  for (const Tally& tally : list)
    code.push_back({tally, span});
  return code;
}

Tallies Tallies::choose(const Expr& condition, const Tallies& ifNonZero, const Tallies& ifZero) {
  const auto [taken, skipped] = std::ranges::mismatch(ifNonZero.list, ifZero.list);
  Tallies both;
  both.list.assign(ifNonZero.list.begin(), taken);
  for (const Tally& tally : llvm::make_range(taken, ifNonZero.list.end()))
    both.add(times(tally, isNonZero(condition)));
  for (const Tally& tally : llvm::make_range(skipped, ifZero.list.end()))
    both.add(times(tally, isZero(condition)));
  return both;
}

} // namespace bfaot::passes
