#include "passes/analysis/phase.h"

#include "ir/substitute.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace bfaot::passes {

using namespace ir;

namespace {

bool reads(const Trip& trip, Offset offset) {
  return trip.cells.reads(offset) ||
         llvm::any_of(trip.requirements, [&](const Expr& each) { return mentions(each, offset); });
}

/// The innermost value that is tested against zero, or comparison, that depends on a changed cell.
std::optional<Expr> firstChangingTest(const Trip& trip) {
  std::optional<Expr> found;
  const auto search = [&](const Expr& expr) {
    forEachNode(expr, [&](const Expr& node) {
      if (!found && (node.op() == Op::IsZero || node.op() == Op::Select || node.op() == Op::Less) &&
          trip.cells.changesAnyCellOf(node.operand(0)))
        found = node.op() == Op::Less ? node : node.operand(0);
    });
  };
  for (const auto& [offset, value] : trip.cells.changes())
    search(value);
  for (const Expr& requirement : trip.requirements)
    search(requirement);
  return found;
}

/// Usually a value is not zero, and a comparison fails.
Trip assumingUsual(Trip trip, llvm::ArrayRef<Expr> tests) {
  for (const Expr& test : tests)
    trip.transform([&](const Expr& expr) { return assume(expr, test, test.op() != Op::Less); });
  return trip;
}

/// The fewest tests that must come out as usual for no test to depend on a changed cell.
std::optional<std::vector<Expr>> changingTests(const Trip& trip) {
  std::vector<Expr> tests;
  Trip usual = trip;
  while (const std::optional<Expr> test = firstChangingTest(usual)) {
    if (budgets::changingTests.isPassedBy(tests.size() + 1))
      return std::nullopt;
    tests.push_back(*test);
    usual = assumingUsual(std::move(usual), *test);
  }
  // A carry's cell stops changing once the carry is ruled out, and tests in ruled-out arms vanish.
  std::erase_if(tests, [&](const Expr& test) { return !usual.cells.changesAnyCellOf(test); });
  for (std::size_t i = tests.size(); i-- > 0;) {
    std::vector<Expr> fewer = tests;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (!firstChangingTest(assumingUsual(trip, fewer)))
      tests = std::move(fewer);
  }
  return tests;
}

/// Requires each trip to leave `value` in the cell, which then counts as unchanged.
void makeSteady(Phase& phase, Offset offset, const Expr& value) {
  Trip& trip = phase.anyTrip;
  if (trip.cells.changes().contains(offset))
    trip.requirements.push_back(isZero(trip.cells.valueOf(offset) - value));
  trip.cells.leaveUnchanged(offset);
  phase.steady.emplace(offset, value);
  if (value.isConstant())
    trip.transform([&](const Expr& expr) { return phase.settled(expr); });
}

/// Finds temporaries that every trip reads and leaves with one value. Constants go first, since
/// they often show that other cells do not change at all.
bool settleTemporaries(Phase& phase) {
  for (const bool constantsOnly : {true, false}) {
    bool found = false;
    for (const auto& [offset, value] : phase.trip.cells.changes()) {
      if ((value.isConstant() || !constantsOnly) && !phase.trip.cells.changesAnyCellOf(value) &&
          reads(phase.anyTrip, offset)) {
        makeSteady(phase, offset, value);
        found = true;
      }
    }
    if (found)
      return true;
  }
  return false;
}

bool repeatsUnchanged(const Phase& phase) {
  const Summary& cells = phase.trip.cells;
  for (const auto& [offset, value] : cells.changes())
    if (mentions(value, offset) ? cells.changesAnyCellOf(cells.deltaOf(offset))
                                : reads(phase.anyTrip, offset))
      return false;
  for (const auto& [offset, value] : phase.steady)
    if (cells.changesAnyCellOf(value))
      return false;
  return llvm::none_of(phase.trip.requirements, [&](const Expr& requirement) {
    return requirement.is(0) || cells.changesAnyCellOf(requirement);
  });
}

} // namespace

void Trip::transform(llvm::function_ref<Expr(const Expr&)> change) {
  cells.transform(change);
  for (Expr& requirement : requirements)
    requirement = change(requirement);
  std::erase_if(requirements, [](const Expr& requirement) { return requirement.is(1); });
}

Trip tripOf(Summary cells, const Expr& condition, Offset tested) {
  // A flag that each trip computes afresh stands for the test on the values it is computed from.
  const bool isFlag = cells.changes().contains(tested) && !cells.valueOf(tested).isConstant() &&
                      !cells.reads(tested) && !mentions(condition, tested);
  const Expr goesOn = isNonZero(isFlag ? cells.valueOf(tested) : cell(cells.width(), tested));
  return {std::move(cells), {condition, goesOn}};
}

Expr Limit::trips() const {
  const Width width = value.width();
  // Neither the floor nor zero is reached before the value wraps.
  if (floor)
    return *floor == -step
               ? divide(value, *floor)
               : select(less(value, *floor), constant(width, 0), divide(value - *floor, -step) + 1);
  if (isExact())
    return value * -width.inverse(step.number());
  return width.toSigned(step.number()) < 0 ? divide(value, -step) : divide(-value, step);
}

bool Phase::finishes(Offset tested) const {
  return limits.size() == 1 && limits.front().value.isCell(tested) && limits.front().isExact();
}

std::optional<Expr> Phase::length(std::vector<Expr> bounds) const {
  const auto isLimit = [&](const Expr& value) {
    return llvm::any_of(limits,
                        [&](const Limit& each) { return each.value == value && !each.floor; });
  };
  for (const Limit& limit : limits) {
    const Width width = limit.value.width();
    // In narrow cells, neighbours may go all the way round and have no hindmost.
    if (limit.floor || limits.size() > width.max()) {
      bounds.push_back(limit.trips());
      continue;
    }
    const bool falling = width.toSigned(limit.step.number()) < 0;
    const Value ahead = falling ? width.max() : 1;
    if (isLimit(limit.value - ahead))
      continue;
    // Neighbouring values, as `x + 1` to `x + 10`, are bounded together through the hindmost.
    Value others = 0;
    while (isLimit(limit.value + ((others + 1) * ahead)))
      ++others;
    const Expr distance = falling ? limit.value : -limit.value;
    bounds.push_back(others == 0 ? limit.trips()
                                 : divide(distance - min(distance, constant(width, others)),
                                          falling ? -limit.step : limit.step));
  }
  if (bounds.empty())
    return std::nullopt;
  return std::accumulate(bounds.begin(), bounds.end(), bounds.front(), ir::min);
}

Expr Phase::settled(const Expr& expr) const {
  return substitute(expr, [&](Offset offset) {
    const auto found = steady.find(offset);
    return found != steady.end() && found->second.isConstant() ? std::optional(found->second)
                                                               : std::nullopt;
  });
}

Expr Phase::guard() const {
  const Width width = trip.cells.width();
  Expr all = constant(width, 1);
  for (const auto& [offset, value] : steady)
    all = all * isZero(cell(width, offset) - value);
  for (const Expr& requirement : trip.requirements)
    all = all * requirement;
  return all;
}

Summary Phase::after(const Expr& trips) const {
  const Summary& one = trip.cells;
  Summary all(one.width());
  all.tallies = *talliesOfTrips(one, trips);
  Summary allButLast(one.width());
  for (const auto& [offset, value] : one.changes()) {
    if (!mentions(value, offset))
      continue;
    all.set(offset, cell(one.width(), offset) + (one.deltaOf(offset) * trips));
    allButLast.set(offset, all.valueOf(offset) - one.deltaOf(offset));
  }
  for (const auto& [offset, value] : one.changes())
    if (!mentions(value, offset))
      all.set(offset, select(trips, allButLast.after(value), cell(one.width(), offset)));
  return all;
}

std::optional<Phase> findPhase(Trip trip, const std::map<Offset, Value>& known,
                               Comparisons comparisons) {
  const Width width = trip.cells.width();
  Phase phase{{}, trip, std::move(trip), {}};
  for (const auto& [offset, value] : known)
    makeSteady(phase, offset, constant(width, value));

  // A temporary that every trip clears would else be taken for a value that counts toward zero.
  for (const auto& [offset, value] : std::map(phase.anyTrip.cells.changes()))
    if (value.is(0) && reads(phase.anyTrip, offset))
      makeSteady(phase, offset, value);

  for (unsigned round = 1; !budgets::settlingRounds.isPassedBy(round); ++round) {
    const std::optional<std::vector<Expr>> tests = changingTests(phase.anyTrip);
    if (!tests)
      return std::nullopt;
    phase.trip = assumingUsual(phase.anyTrip, *tests);
    if (settleTemporaries(phase))
      continue;
    if (!repeatsUnchanged(phase) || !talliesOfTrips(phase.trip.cells, local(width, 0)))
      return std::nullopt;
    for (const Expr& test : *tests) {
      if (test.op() == Op::Less) {
        const Summary& cells = phase.trip.cells;
        const Limit limit{test.operand(0), cells.after(test.operand(0)) - test.operand(0),
                          test.operand(1)};
        if (comparisons == Comparisons::Refuse || cells.changesAnyCellOf(limit.step) ||
            cells.changesAnyCellOf(*limit.floor))
          return std::nullopt;
        phase.limits.push_back(limit);
        continue;
      }
      const Expr step = phase.trip.cells.after(test) - test;
      if (!step.isConstant())
        return std::nullopt;
      // A test of cells that change together, such as their difference, is settled at the start.
      if (step.is(0))
        phase.trip.requirements.push_back(isNonZero(test));
      else
        phase.limits.push_back({test, step});
    }
    return phase;
  }
  return std::nullopt;
}

std::optional<Cycles> findCycles(const Phase& phase, const Limit& divisor) {
  const Width width = divisor.value.width();
  const Summary counted = phase.after(divisor.trips());
  Trip reload = phase.anyTrip;
  for (const Limit& other : phase.limits)
    if (&other != &divisor)
      reload.transform([&](const Expr& expr) { return assume(expr, other.value, true); });

  Trip cycle{counted, phase.trip.requirements};
  cycle.cells.apply(reload.cells);
  for (const Expr& requirement : reload.requirements)
    cycle.requirements.push_back(counted.after(requirement));
  std::map<Offset, Value> known;
  for (const auto& [offset, value] : phase.steady) {
    if (value.isConstant())
      known[offset] = value.number();
    else
      cycle.requirements.push_back(isZero(cell(width, offset) - value));
  }
  std::optional<Phase> cycles =
      cycle.cells.unwieldy() ? std::nullopt : findPhase(std::move(cycle), known);
  if (!cycles)
    return std::nullopt;

  const Expr length = cycles->settled(divisor.trips() + 1);
  if (cycles->trip.cells.after(length) != length)
    return std::nullopt;
  std::vector<Expr> bounds;
  bool leavesLessThanOne = cycles->limits.empty() && phase.limits.size() == 2;
  for (const Limit& other : phase.limits) {
    if (&other == &divisor)
      continue;
    // Each other limit must last through a whole cycle, the reloading trip included.
    const Expr left = cycles->settled(other.trips());
    const Expr spent = left - cycles->trip.cells.after(left);
    if (!other.isExact() || cycles->trip.cells.changesAnyCellOf(spent))
      return std::nullopt;
    leavesLessThanOne = leavesLessThanOne && spent == length;
    // With a length that has wrapped to zero, both formulas give zero.
    bounds.push_back(
        spent == length
            ? divide(left, length)
            : select(less(length - 1, left), divide(left - length, spent) + 1, constant(width, 0)));
  }
  if (bounds.empty())
    return std::nullopt;
  const Expr count = *cycles->length(std::move(bounds));
  return Cycles{std::move(*cycles), count, leavesLessThanOne};
}

} // namespace bfaot::passes
