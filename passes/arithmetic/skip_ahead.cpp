// skip-ahead: a counting loop takes all the trips up to its next event in one step. Comparison and
// clamped subtraction become O(1), counters of several cells O(carries), and division a division.
//
// Each shortcut stands at the top of the body, and does exactly what some number of the loop's own
// trips would do, possibly none; the plain trip follows. analysis/phase.h gives that number, in
// arithmetic modulo 2^bits, so the loop's meaning is kept at every width even if it never ends.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/usual_trip.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A search of its paths takes time, and a comparison that is spelled with scans is this light.
constexpr std::size_t heaviestSearched = 40;

using KnownCells = std::map<Offset, Value>;

std::optional<Block> shortcut(const Phase& phase, std::vector<Expr> bounds, Span span) {
  const std::optional<Expr> trips = phase.length(std::move(bounds));
  if (!trips)
    return std::nullopt;
  const Summary skipped = phase.after(*trips);
  if (skipped.changes().empty() ||
      budgets::shortcutWeight.isPassedBy(weight(Stmt{skipped.toAssign()}) + phase.guard().size()))
    return std::nullopt;
  Block skip = skipped.toCode(span);
  const Expr guard = phase.guard();
  return guard.is(1) ? std::move(skip) : blockOf(guardedStmt(guard, std::move(skip), {}, span));
}

/// Division: the phase runs until `divisor` is zero, one more trip reloads it, and the whole
/// repeats. Taken as a single trip, that cycle has a phase of its own. A value clamped at zero is
/// the case of a cycle one trip long.
std::optional<Block> cycleShortcut(const Phase& phase, const Limit& divisor, Span span) {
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
  KnownCells known;
  for (const auto& [offset, value] : phase.steady) {
    if (value.isConstant())
      known[offset] = value.number();
    else
      cycle.requirements.push_back(isZero(cell(width, offset) - value));
  }
  const std::optional<Phase> cycles =
      cycle.cells.unwieldy() ? std::nullopt : findPhase(std::move(cycle), known);
  if (!cycles)
    return std::nullopt;

  const Expr length = cycles->settled(divisor.trips() + 1);
  if (cycles->trip.cells.after(length) != length)
    return std::nullopt;
  std::vector<Expr> bounds;
  for (const Limit& other : phase.limits) {
    if (&other == &divisor)
      continue;
    // Each other limit must last through a whole cycle, the reloading trip included.
    const Expr left = cycles->settled(other.trips());
    const Expr spent = left - cycles->trip.cells.after(left);
    if (!other.isExact() || cycles->trip.cells.changesAnyCellOf(spent))
      return std::nullopt;
    // With a length that has wrapped to zero, both formulas give zero.
    bounds.push_back(
        spent == length
            ? divide(left, length)
            : select(less(length - 1, left), divide(left - length, spent) + 1, constant(width, 0)));
  }
  return bounds.empty() ? std::nullopt : shortcut(*cycles, std::move(bounds), span);
}

/// A flag that stays up through the phase, as the result of a comparison does, may stay down too.
Block whileFlagIsDown(const Trip& trip, const Phase& phase, KnownCells known, Span span) {
  const auto flag = llvm::find_if(phase.steady, [&](const auto& steady) {
    return steady.second.is(1) && !known.contains(steady.first) &&
           mentions(trip.cells.valueOf(steady.first), steady.first);
  });
  if (flag == phase.steady.end())
    return {};
  known[flag->first] = 0;
  const std::optional<Phase> down = findPhase(trip, known, Comparisons::Limit);
  return down ? shortcut(*down, {}, span).value_or(Block()) : Block();
}

struct Shortcuts {
  Block code;
  const char* remark = "a countdown or comparison: skips ahead until a cell reaches zero";
};

Shortcuts shortcutsFor(const std::optional<Track>& track, Offset tested, Span span) {
  if (!track || track->pointer != 0)
    return {};
  const Trip trip = tripOf(*track, tested);
  const std::optional<Phase> phase = findPhase(trip, track->guesses, Comparisons::Limit);
  std::optional<Block> counting = phase ? shortcut(*phase, {}, span) : std::nullopt;
  // With guesses and nothing but its own counter, this is the path on which a sweep finds no data.
  if (!counting || (!track->guesses.empty() && phase->limits.size() == 1))
    return {};
  if (const std::optional<Summary> all = closedFormOf(*track, tested))
    return {blockOf(guardedStmt(track->guard(), all->toCode(span), {}, span)),
            "a sum with carries: one step takes all its trips"};
  Shortcuts result;
  for (const Limit& limit : phase->limits)
    if (!budgets::divisorsTried.isPassedBy(phase->limits.size()) && limit.isExact())
      if (std::optional<Block> cycles = cycleShortcut(*phase, limit, span))
        append(result.code, std::move(*cycles));
  if (!result.code.empty())
    result.remark = "a division with remainder: one step takes most of its trips";
  append(result.code, whileFlagIsDown(trip, *phase, track->guesses, span));
  append(result.code, std::move(*counting));
  return result;
}

/// A comparison has a path for as long as both numbers count, and one for after that.
Shortcuts shortcutsForPaths(const Loop& loop, Width width, Span span) {
  Shortcuts result;
  bool compares = false;
  for (const Track& path : balancedPaths(loop, width)) {
    const std::optional<Phase> phase = findPhase(tripOf(path, loop.offset), path.guesses);
    std::optional<Block> code = phase ? shortcut(*phase, {}, span) : std::nullopt;
    if (!code)
      continue;
    const bool hasTwoCounters = llvm::count_if(phase->limits, [](const Limit& limit) {
                                  return limit.value.op() == Op::Cell;
                                }) > 1;
    if (hasTwoCounters && compares)
      continue;
    compares = compares || hasTwoCounters;
    result.code.insert(hasTwoCounters ? result.code.begin() : result.code.end(), code->begin(),
                       code->end());
  }
  return compares ? result : Shortcuts();
}

Shortcuts shortcutsFor(const Loop& loop, Width width, Span span) {
  if (!isLight(loop.body))
    return {};
  bool nests = false;
  bool scans = false;
  forEachStmt(loop.body, [&](const Stmt& stmt) {
    nests = nests || stmt.is<Loop>();
    scans = scans || stmt.is<Scan>();
  });
  Shortcuts found = nests ? shortcutsFor(followNest(loop, width), loop.offset, span) : Shortcuts();
  if (found.code.empty())
    found = shortcutsFor(followTrip(loop, width), loop.offset, span);
  if (found.code.empty() && scans && weight(loop.body) <= heaviestSearched)
    found = shortcutsForPaths(loop, width, span);
  return found;
}

/// Goes from the outside in, so that each loop is analysed before its inner ones grow shortcuts.
void addShortcuts(Block& block, Width width, Context& context) {
  for (Stmt& stmt : block) {
    auto* loop = stmt.as<Loop>();
    Shortcuts shortcuts;
    if (loop != nullptr && !loop->hasShortcut) {
      const BudgetWatch watch(context, stmt.span);
      shortcuts = shortcutsFor(*loop, width, stmt.span);
    }
    forEachBlock(stmt, [&](Block& inner) { addShortcuts(inner, width, context); });
    if (shortcuts.code.empty())
      continue;
    context.loopSuperseded(stmt.span, shortcuts.remark);
    shortcuts.code.push_back(ifStmt(cell(width, loop->offset), std::move(loop->body), stmt.span));
    loop->body = std::move(shortcuts.code);
    loop->hasShortcut = true;
  }
}

} // namespace

void skipAhead(Program& program, Context& context) {
  addShortcuts(program.body, program.machine.width, context);
}

} // namespace bfaot::passes
