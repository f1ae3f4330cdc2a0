// Adds up a tally over many trips of a loop.
//
// A factor that no trip changes is multiplied by their number, and one that each trip changes by 1
// is an arithmetic series, in two parts if it wraps. A value with an odd step is zero at most once
// in fewer than 2^bits trips, so a test of it cuts them in three. Every factor of the result is
// exact in a cell, at any width.
#include "ir/substitute.h"
#include "passes/analysis/closed_form.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// `count` trips, after the first `skipped`.
struct Trips {
  Expr skipped;
  Expr count;
};

class Adder {
public:
  explicit Adder(const Summary& trip) : trip(trip), zero(constant(trip.width(), 0)) {}

  /// A temporary may hold anything in the first trips, so those are counted by themselves.
  bool addAll(Tally tally, Expr count) {
    for (std::size_t peeled = 0; !budgets::tripsCountedSingly.isPassedBy(peeled); ++peeled) {
      const Tallies before = sum;
      if (add(tally, {zero, count}, 0))
        return true;
      sum = before;
      sum.add(times(tally, isNonZero(count)));
      count = count - isNonZero(count);
      tally = transformed(std::move(tally), [&](const Expr& each) { return trip.after(each); });
    }
    return false;
  }

  Tallies sum;

private:
  Expr stepOf(const Expr& value) const { return trip.after(value) - value; }

  bool add(Tally tally, const Trips& trips, std::size_t cuts) {
    tally.times.push_back(std::exchange(tally.amount, zero + 1));
    if (llvm::any_of(tally.times, [](const Expr& factor) { return factor.is(0); }))
      return true;
    const auto changes = [&](const Expr& value) { return !stepOf(value).is(0); };
    std::optional<Expr> test;
    std::vector<Expr> changing;
    for (const Expr& factor : llvm::make_filter_range(tally.times, changes)) {
      changing.push_back(factor);
      forEachNode(factor, [&](const Expr& node) {
        if (!test && (node.op() == Op::IsZero || node.op() == Op::Select) &&
            changes(node.operand(0)))
          test = node.operand(0);
      });
    }
    if (test)
      return !budgets::testsCounted.isPassedBy(cuts + 1) && cutAt(*test, tally, trips, cuts + 1);
    std::erase_if(tally.times, changes);
    if (!changing.empty())
      return changing.size() == 1 && addSeries(tally, changing.front(), trips);
    sum.add(times(std::move(tally), trips.count));
    return true;
  }

  bool cutAt(const Expr& test, const Tally& tally, const Trips& trips, std::size_t cuts) {
    const Expr step = stepOf(test);
    if (!step.isConstant() || step.number() % 2 == 0)
      return false;
    const Expr untilZero = stepsToZero(test + (trips.skipped * step), step.number());
    const Expr reached = less(untilZero, trips.count);
    const auto where = [&](bool nonZero) {
      return transformed(tally, [&](const Expr& each) { return assume(each, test, nonZero); });
    };
    if (!add(where(false), {trips.skipped + untilZero, reached}, cuts))
      return false;
    const Tally usual = where(true);
    if (llvm::all_of(usual.times, [&](const Expr& factor) { return stepOf(factor).is(0); }))
      return add(usual, {zero, trips.count - reached}, cuts);
    const Expr before = min(untilZero, trips.count);
    return add(usual, {trips.skipped, before}, cuts) &&
           add(usual, {trips.skipped + untilZero + 1, trips.count - before - reached}, cuts);
  }

  bool addSeries(const Tally& others, const Expr& value, const Trips& trips) {
    const Expr step = stepOf(value);
    const bool falls = step.is(trip.width().max());
    if (!falls && !step.is(1))
      return false;
    const Expr first = value + (trips.skipped * step);
    const Expr lowest = falls ? first - trips.count + 1 : first;
    const Expr beforeWrap = min(trips.count, -lowest);
    sum.add(times(others, {lowest, beforeWrap}));
    const Expr two = zero + 2;
    for (const Expr& terms : {beforeWrap, trips.count - beforeWrap})
      sum.add(times(others, {divide(terms, two), terms - 1 + remainder(terms, two)}));
    return true;
  }

  const Summary& trip;
  Expr zero;
};

} // namespace

std::optional<Tallies> talliesOfTrips(const Summary& trip, const Expr& trips) {
  Adder adder(trip);
  for (const Tally& tally : trip.tallies.all())
    if (!adder.addAll(tally, trips))
      return std::nullopt;
  return std::move(adder.sum);
}

} // namespace bfaot::passes
