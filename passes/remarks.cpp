#include "passes/remarks.h"

#include "ir/walk.h"
#include "passes/analysis/closed_form.h"
#include "passes/analysis/effects.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallPtrSet.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr const char* readsOrWrites = "it reads or writes";
constexpr const char* noPolynomial = "a cell is not a polynomial of the number of trips";

/// What stands in the way of solving a loop, found in one walk over the program.
class Survivors {
public:
  explicit Survivors(const Program& program) : width(program.machine.width) {
    walk(program.body, false);
  }

  std::map<Position, std::string> reasons;

private:
  struct Contents {
    bool inputOutput = false;
    bool loops = false;
    bool instrumented = false;
  };

  Contents walk(const Block& block, bool inFallback) {
    Contents all;
    for (const Stmt& stmt : block) {
      Contents inside;
      const auto add = [](Contents& to, const Contents& more) {
        to = {to.inputOutput || more.inputOutput, to.loops || more.loops,
              to.instrumented || more.instrumented};
      };
      forEachBlock(stmt, [&](const Block& inner) {
        add(inside, walk(inner, inFallback || isFallback(stmt, inner)));
      });
      if (stmt.is<Loop>() && !inFallback)
        reasons[stmt.span.first] = reason(*stmt.as<Loop>(), inside);
      add(all, inside);
      add(all, {stmt.is<Read>() || stmt.is<Write>() || stmt.is<Print>() || stmt.is<Dump>(),
                stmt.is<Loop>() || stmt.is<Scan>() || stmt.is<Call>(),
                stmt.is<Check>() || stmt.is<Overflow>() || stmt.is<Tally>()});
    }
    return all;
  }

  std::string reason(const Loop& loop, const Contents& inside) {
    Budget::lastPassed = nullptr;
    const Effects& trip = effects.of(loop.body);
    if (inside.inputOutput)
      return readsOrWrites;
    if (const Budget* budget = Budget::lastPassed)
      return fmt::format("it is over the budget of {} {}", budget->limit, budget->unit);
    if (!trip.fixedShift())
      return "the cells that a trip touches are not a small fixed set";
    if (trip.fixedShift() != 0)
      return fmt::format("it moves by {} on each trip", *trip.fixedShift());
    if (!trip.changes.contains(loop.offset))
      return "it never changes the cell that it tests";
    if (inside.loops)
      return "it contains a loop";
    if (inside.instrumented)
      return "its trips are checked or counted";
    const std::optional<CountedLoop> counted = asCountedLoop(loop, width);
    if (!counted)
      return "the tested cell does not change by a constant step";
    return closedForm(*counted, {}) ? "no pass that solves it ran" : noPolynomial;
  }

  Width width;
  EffectsCache effects{width};
};

/// Adds the budgets that stopped a pass. They would not have helped a loop that reads or writes,
/// and where one stopped the search for a polynomial, there may be one.
std::string withBudgets(const std::string& reason, const LoopHistory& history) {
  std::vector<std::string> parts;
  llvm::SmallPtrSet<const Budget*, 4> named;
  for (const auto& [pass, budget] : history.stoppedBy)
    if (reason != readsOrWrites && budget != nullptr && named.insert(budget).second)
      parts.push_back(fmt::format("{} ran out of its budget of {} {}", pass->name, budget->limit,
                                  budget->unit));
  const bool mayBePolynomial =
      named.contains(&budgets::degree) || named.contains(&budgets::differenceSize) ||
      named.contains(&budgets::valueSize) || named.contains(&budgets::period);
  if (reason != noPolynomial || !mayBePolynomial)
    parts.insert(parts.begin(), reason);
  return fmt::format("stays a loop: {}", fmt::join(parts, "; "));
}

} // namespace

std::vector<Span> loopSpans(const Program& program) {
  std::vector<Span> spans;
  forEachStmt(program.body, [&](const Stmt& stmt) {
    if (stmt.is<Loop>())
      spans.push_back(stmt.span);
  });
  // Shared code stands last, and the loops in a copy of it all have the copy's position.
  if (!program.routines().empty()) {
    std::ranges::sort(spans, {}, &Span::first);
    spans.erase(std::unique(spans.begin(), spans.end()), spans.end());
  }
  return spans;
}

std::vector<Remark> explainLoops(llvm::ArrayRef<Span> loops, const Program& optimized,
                                 const Context& context, bool isHuge) {
  const Survivors survivors(optimized);
  std::vector<Remark> remarks;
  for (const Span& span : loops) {
    const auto found = context.history.find(span.first);
    const LoopHistory history = found == context.history.end() ? LoopHistory() : found->second;
    std::vector<std::string> parts = history.became;
    const auto reason = survivors.reasons.find(span.first);
    const bool survives = reason != survivors.reasons.end();
    using enum Remark::Fate;
    const auto [changed, unchanged] =
        survives ? std::pair(Improved, Stays) : std::pair(Solved, Removed);
    const Remark::Fate fate = parts.empty() ? unchanged : changed;
    if (survives)
      parts.push_back(history.standsBy ? "the plain loop stays for what its guard rules out"
                                       : withBudgets(reason->second, history));
    else if (parts.empty() && !history.removal.empty())
      parts.push_back("removed: " + history.removal);
    else if (span.last < context.evaluatedBefore)
      parts.emplace_back("evaluated at compile time");
    else if (parts.empty())
      parts.emplace_back("removed with the code around it");
    if (survives && isHuge)
      parts.push_back(fmt::format("the program is over the budget of {} {}",
                                  budgets::programSize.limit, budgets::programSize.unit));
    if (history.isHot)
      parts.emplace_back("hot in a trial run");
    remarks.push_back({span.first, fmt::format("{}", fmt::join(parts, "; ")), span, fate});
  }
  return remarks;
}

} // namespace bfaot::passes
