// skip-ahead: a counting loop takes all the trips up to its next event in one step. Comparison and
// clamped subtraction become O(1), counters of several cells O(carries), and division a division.
//
// Each shortcut stands at the top of the body, and does exactly what some number of the loop's own
// trips would do, possibly none; the plain trip follows. analysis/phase.h gives that number, in
// arithmetic modulo 2^bits, so the loop's meaning is kept at every width even if it never ends.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/phase.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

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
    if (other.step % 2 == 0 || cycles->trip.cells.changesAnyCellOf(spent))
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
  const std::optional<Phase> down = findPhase(trip, known);
  return down ? shortcut(*down, {}, span).value_or(Block()) : Block();
}

struct Shortcuts {
  Block code;
  bool divides = false;
};

Shortcuts shortcutsFor(const Loop& loop, Width width, Span span) {
  const std::optional<Track> track = isLight(loop.body) ? followTrip(loop, width) : std::nullopt;
  if (!track || track->pointer != 0)
    return {};
  const Trip trip =
      tripOf(track->changes(), track->condition * track->checked.isInside(width), loop.offset);
  const std::optional<Phase> phase = findPhase(trip, track->guesses);
  std::optional<Block> counting = phase ? shortcut(*phase, {}, span) : std::nullopt;
  // With guesses and nothing but its own counter, this is the path on which a sweep finds no data.
  if (!counting || (!track->guesses.empty() && phase->limits.size() == 1))
    return {};

  Shortcuts result;
  for (const Limit& limit : phase->limits)
    if (!budgets::divisorsTried.isPassedBy(phase->limits.size()) && limit.step % 2 == 1)
      if (std::optional<Block> cycles = cycleShortcut(*phase, limit, span))
        append(result.code, std::move(*cycles));
  result.divides = !result.code.empty();
  append(result.code, whileFlagIsDown(trip, *phase, track->guesses, span));
  append(result.code, std::move(*counting));
  return result;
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
    context.loopSuperseded(
        stmt.span, shortcuts.divides
                       ? "a division with remainder: one step takes most of its trips"
                       : "a countdown or comparison: skips ahead until a cell reaches zero");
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
