// skip-ahead: a counting loop takes all the trips up to its next event in one step. It is for
// loops with too many events for piecewise-loops: counters of several cells become O(carries).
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

std::optional<Block> shortcut(const Phase& phase, const std::optional<Expr>& trips, Span span) {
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

struct Shortcuts {
  Block code;
  const char* remark = "a countdown or comparison: skips ahead until a cell reaches zero";
};

Shortcuts shortcutsFor(const std::optional<Track>& track, Offset tested, Span span) {
  if (!track || track->pointer != 0)
    return {};
  const Trip trip = tripOf(*track, tested);
  const std::optional<Phase> phase = findPhase(trip, track->guesses, Comparisons::Limit);
  std::optional<Block> counting = phase ? shortcut(*phase, phase->length(), span) : std::nullopt;
  // With guesses and nothing but its own counter, this is the path on which a sweep finds no data.
  if (!counting || (!track->guesses.empty() && phase->limits.size() == 1))
    return {};
  if (const std::optional<Summary> all = closedFormOf(*track, tested))
    return {blockOf(guardedStmt(track->guard(), all->toCode(span), {}, span)),
            "a sum with carries: one step takes all its trips"};
  Shortcuts result;
  for (const Limit& limit : phase->limits)
    if (!budgets::divisorsTried.isPassedBy(phase->limits.size()) && limit.isExact())
      if (const std::optional<Cycles> cycles = findCycles(*phase, limit))
        append(result.code, shortcut(cycles->phase, cycles->count, span).value_or(Block()));
  if (!result.code.empty())
    result.remark = "a division with remainder: one step takes most of its trips";
  append(result.code, std::move(*counting));
  return result;
}

/// A comparison has a path for as long as both numbers count, and one for after that.
Shortcuts shortcutsForPaths(const Loop& loop, Width width, Span span) {
  Shortcuts result;
  bool compares = false;
  for (const Track& path : balancedPaths(loop, width)) {
    const std::optional<Phase> phase = findPhase(tripOf(path, loop.offset), path.guesses);
    std::optional<Block> code = phase ? shortcut(*phase, phase->length(), span) : std::nullopt;
    if (!code)
      continue;
    const bool hasTwoCounters = llvm::count_if(phase->limits, [](const Limit& limit) {
                                  return limit.value.op() == Op::Cell;
                                }) > 1;
    if (hasTwoCounters && compares)
      continue;
    compares = compares || hasTwoCounters;
    // The one before may have ended the loop.
    result.code.insert(hasTwoCounters ? result.code.begin() : result.code.end(),
                       ifStmt(cell(width, loop.offset), std::move(*code), span));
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
