#include "passes/analysis/closed_form.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>

namespace bfaot::passes {

using namespace ir;

namespace {

Expr binomial(const Expr& n, unsigned k) {
  if (k == 1)
    return n;
  // Halving n or n - 1, whichever is even, before multiplying loses no bit.
  const Expr two = constant(n.width(), 2);
  const Expr pairs = divide(n, two) * (n - 1 + remainder(n, two));
  // 3 is odd, so the exact division is a multiplication.
  return k == 2 ? pairs : pairs * (n - 2) * n.width().inverse(3);
}

/// For a cell that each trip multiplies by an even number, and to which it adds a fixed amount. The
/// powers of that number are zero from the `bits`th on, so short tables hold them and their sums.
std::optional<Expr> afterDoubling(const Summary& trip, Offset offset, const Expr& trips) {
  const Width width = trip.width();
  const Expr own = cell(width, offset);
  const Terms value(trip.valueOf(offset));
  const auto* term = std::ranges::find(value.terms, own, &Term::atom);
  if (term == value.terms.end() || term->factor % 2 == 1)
    return std::nullopt;
  const Expr added = trip.valueOf(offset) - (own * term->factor);
  if (trip.changesAnyCellOf(added))
    return std::nullopt;
  std::vector<Value> powers = {1};
  std::vector<Value> sums = {0};
  while (powers.back() != 0) {
    sums.push_back(sums.back() + powers.back());
    powers.push_back(width.wrap(powers.back() * term->factor));
  }
  return (own * lookup(trips, std::move(powers))) + (added * lookup(trips, std::move(sums)));
}

/// The upper half of the exact product, by long multiplication of halves. The width is even.
Expr highProduct(const Expr& a, const Expr& b) {
  const Width width = a.width();
  if (b.upperBound() == 0 || a.upperBound() <= width.max() / b.upperBound())
    return constant(width, 0);
  const Expr half = constant(width, Value{1} << (width.bits / 2));
  const auto high = [&](const Expr& value) { return divide(value, half); };
  const auto low = [&](const Expr& value) { return remainder(value, half); };
  const Expr middle = (high(a) * low(b)) + high(low(a) * low(b));
  return (high(a) * high(b)) + high(middle) + high(low(middle) + (low(a) * high(b)));
}

/// In how many trips the test holds, if it is the carry out of a cell. A value that falls by d is
/// below d just when it is about to wrap, and the exact product says how often it does.
std::optional<Expr> countCarries(const Summary& trip, const Expr& test, const Expr& trips) {
  if (test.op() != Op::IsZero && test.op() != Op::Less)
    return std::nullopt;
  const Expr& value = test.operand(0);
  const Expr fall = value - trip.after(value);
  if (trip.changesAnyCellOf(fall))
    return std::nullopt;
  if (test.op() == Op::IsZero && fall.isConstant() && fall.number() % 2 == 1)
    return less(stepsToZero(value, trip.width().wrap(-fall.number())), trips);
  if (test.op() == Op::Less && fall == test.operand(1) && trip.width().bits % 2 == 0)
    return highProduct(trips, fall) + less(value, trips * fall);
  return std::nullopt;
}

/// For a cell that gains a fixed amount and the carries of others, as the upper cell of a number.
std::optional<Expr> afterCarries(const Summary& trip, Offset offset, const Expr& trips) {
  const Terms gain(trip.deltaOf(offset));
  Expr value = cell(trip.width(), offset) + (trips * gain.constant);
  for (const auto& [atom, factor] : gain.terms) {
    const std::optional<Expr> sum =
        trip.changesAnyCellOf(atom) ? countCarries(trip, atom, trips) : trips * atom;
    if (!sum)
      return std::nullopt;
    value = value + (*sum * factor);
  }
  return value;
}

/// Whether the cells that change are only added and multiplied.
bool isPolynomial(const Expr& value, const Summary& trip) {
  if (value.op() == Op::Sum || value.op() == Op::Product)
    return llvm::all_of(value.operands(),
                        [&](const Expr& each) { return isPolynomial(each, trip); });
  return value.op() == Op::Cell || !trip.changesAnyCellOf(value);
}

/// The value of a cell after `trips` trips, if it is a polynomial in them, doubles or takes
/// carries.
std::optional<Expr> extrapolate(const Summary& trip, Offset offset, const Expr& trips) {
  if (std::optional<Expr> doubled = afterDoubling(trip, offset, trips))
    return doubled;
  if (std::optional<Expr> carried = afterCarries(trip, offset, trips))
    return carried;
  Expr value = cell(trip.width(), offset);
  Expr difference = trip.deltaOf(offset);
  bool mayBePolynomial = true;
  for (unsigned degree = 1; !difference.is(0); ++degree) {
    // No budget is to blame for a cell that feeds itself.
    mayBePolynomial =
        mayBePolynomial && !mentions(difference, offset) && isPolynomial(difference, trip);
    if (mayBePolynomial
            ? budgets::degree.isPassedBy(degree) ||
                  budgets::differenceSize.isPassedBy(difference.size())
            : degree > budgets::degree.limit || difference.size() > budgets::differenceSize.limit)
      return std::nullopt;
    value = value + (binomial(trips, degree) * difference);
    difference = trip.after(difference) - difference;
  }
  return value;
}

bool overwrites(const Summary& trip, Offset offset) {
  return !mentions(trip.valueOf(offset), offset);
}

/// For a trip that reads no cell that it overwrites. Such a cell ends as the last trip leaves it.
std::optional<Block> solve(const Summary& trip, const CountedLoop& loop, Span span) {
  const Expr counter = cell(trip.width(), loop.counter);
  const Expr trips = stepsToZero(counter, loop.step);
  Summary whole(trip.width());
  Summary allButLast(trip.width());
  std::vector<Offset> overwritten;
  for (const auto& [offset, value] : trip.changes()) {
    if (overwrites(trip, offset)) {
      overwritten.push_back(offset);
    } else if (const std::optional<Expr> final = extrapolate(trip, offset, trips)) {
      whole.set(offset, *final);
    } else {
      return std::nullopt;
    }
  }
  if (!overwritten.empty())
    for (const auto& [offset, value] : trip.changes())
      if (!llvm::is_contained(overwritten, offset))
        allButLast.set(offset, *extrapolate(trip, offset, trips - 1));
  for (const Offset offset : overwritten)
    whole.set(offset, allButLast.after(trip.valueOf(offset)));
  whole.set(loop.counter, constant(trip.width(), 0));
  if (whole.unwieldy())
    return std::nullopt;

  Block code = blockOf(Stmt{whole.toAssign(), span});
  return overwritten.empty() ? std::move(code) : blockOf(ifStmt(counter, std::move(code), span));
}

/// What an overwritten cell holds after any trip, in terms of the other cells at that same time.
std::optional<Expr> settledValue(const Summary& first, const Summary& later, Offset offset) {
  Expr value = substitute(later.valueOf(offset), [&](Offset read) {
    return std::optional(cell(later.width(), read) - later.deltaOf(read));
  });
  const bool circular =
      anyCell(value, [&](Offset read) { return read == offset || overwrites(later, read); });
  if (circular || first.after(value) != first.valueOf(offset))
    return std::nullopt;
  return value;
}

/// The trip as it runs after the first one, when temporaries hold what the last trip left in them.
std::optional<Summary> laterTrip(const Summary& first) {
  Summary later = first;
  for (bool progress = true; progress;) {
    progress = false;
    bool stuck = false;
    for (const auto& [offset, unused] : first.changes()) {
      if (!overwrites(later, offset) || !later.reads(offset))
        continue;
      const std::optional<Expr> settled = settledValue(first, later, offset);
      stuck = stuck || !settled;
      if (!settled)
        continue;
      const Expr temporary = cell(first.width(), offset);
      later.transform([&](const Expr& value) { return replace(value, temporary, *settled); });
      if (later.unwieldy())
        return std::nullopt;
      if (!later.changesAnyCellOf(*settled))
        later.leaveUnchanged(offset);
      progress = true;
    }
    if (stuck && !progress)
      return std::nullopt;
  }
  return later;
}

} // namespace

std::optional<CountedLoop> asCountedLoop(const Loop& loop, Width width) {
  std::optional<Summary> trip = summarize(loop.body, width);
  if (!trip)
    return std::nullopt;
  const Expr counter = cell(width, loop.offset);
  trip->transform([&](const Expr& value) { return assume(value, counter, true); });
  const Expr step = trip->deltaOf(loop.offset);
  if (!step.isConstant() || step.is(0))
    return std::nullopt;
  return CountedLoop{std::move(*trip), loop.offset, step.number()};
}

Expr stepsToZero(const Expr& value, Value step) {
  const Width width = value.width();
  const int twos = std::countr_zero(step);
  // value + n * odd * 2^twos is 0 just when n is -value / odd / 2^twos, modulo 2^(bits - twos).
  const Value odd = width.wrap(static_cast<Value>(width.toSigned(step) >> twos));
  return divide(value * -width.inverse(odd), constant(width, Value{1} << twos));
}

std::optional<Block> closedForm(const CountedLoop& loop, Span span) {
  const Expr counter = cell(loop.trip.width(), loop.counter);
  Summary first = loop.trip;
  first.tallies = {};
  const std::optional<Summary> later = laterTrip(first);
  std::optional<Block> code = later ? solve(*later, loop, span) : std::nullopt;
  const std::optional<Tallies> tallies =
      code ? talliesOfTrips(loop.trip, stepsToZero(counter, loop.step)) : std::nullopt;
  if (!tallies)
    return std::nullopt;
  if (*later != first) {
    code->insert(code->begin(), {first.toAssign(), span});
    code = blockOf(ifStmt(counter, std::move(*code), span));
  }
  Block whole = tallies->toCode(span);
  append(whole, std::move(*code));
  return whole;
}

} // namespace bfaot::passes
