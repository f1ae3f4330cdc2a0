#include "passes/remarks.h"

#include "ir/walk.h"
#include "passes/analysis/closed_form.h"
#include "passes/analysis/effects.h"

#include <fmt/format.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr const char* readsOrWrites = "it reads or writes";
constexpr const char* noPolynomial = "a cell is not a polynomial of the number of trips";

/// Finds the loops of a program and their net moves, in one walk.
class LoopFinder {
public:
  explicit LoopFinder(const Program& program) {
    for (const Block& body : program.routines())
      routineMoves.push_back(walk(body));
    walk(llvm::ArrayRef(program.body).drop_back(routineMoves.empty() ? 0 : 1));
  }

  std::vector<WrittenLoop> loops;

private:
  Shift walk(llvm::ArrayRef<Stmt> block) {
    Shift total = 0;
    for (const Stmt& stmt : block) {
      const auto ofBlock = [&](const Block& inner) {
        const std::size_t index = loops.size();
        if (!stmt.is<Loop>())
          return walk(inner);
        loops.emplace_back();
        const Shift move = walk(inner);
        loops[index] = {stmt.span, move};
        return move;
      };
      const Shift own =
          stmt.is<Call>() ? routineMoves[stmt.as<Call>()->routine] : shiftOf(stmt, ofBlock);
      total = total && own ? Shift(*total + *own) : Shift();
    }
    return total;
  }

  std::vector<Shift> routineMoves;
};

struct Survivor {
  /// Empty if the loop's move is the reason.
  std::string reason;
  /// Passes may find one that the source does not show.
  Shift move;
  bool isSweep;
};

/// What stands in the way of solving a loop, found in one walk over the program.
class Survivors {
public:
  explicit Survivors(const Program& program) : width(program.machine.width) {
    walk(program.body, false);
  }

  /// Copies behind a guard are left out: they run rarely, and are not what the loop became.
  std::map<Position, Survivor> all;

private:
  struct Contents {
    bool inputOutput = false;
    bool loops = false;
    bool instrumented = false;
  };

  Contents walk(const Block& block, bool inFallback) {
    Contents whole;
    for (const Stmt& stmt : block) {
      Contents inside;
      const auto add = [](Contents& to, const Contents& more) {
        to = {to.inputOutput || more.inputOutput, to.loops || more.loops,
              to.instrumented || more.instrumented};
      };
      forEachBlock(stmt, [&](const Block& inner) {
        add(inside, walk(inner, inFallback || isFallback(stmt, inner)));
      });
      if (const auto* loop = stmt.as<Loop>(); loop != nullptr && !inFallback) {
        std::string why = reason(*loop, inside);
        const Effects& trip = effects.of(loop->body);
        all[stmt.span.first] = {std::move(why), trip.fixedShift(), loop->vector};
      }
      add(whole, inside);
      add(whole, {stmt.is<Read>() || stmt.is<Write>() || stmt.is<Print>() || stmt.is<Dump>(),
                  stmt.is<Loop>() || stmt.is<Scan>() || stmt.is<Call>(),
                  stmt.is<Check>() || stmt.is<Overflow>() || stmt.is<Tally>()});
    }
    return whole;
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
      return "";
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

/// The first budget that stopped a pass. None would have helped a loop that reads or writes.
std::pair<const Pass*, const Budget*> obstacleOf(const Survivor& loop, const LoopHistory& history) {
  for (const auto& [pass, budget] : history.stoppedBy)
    if (budget != nullptr && loop.reason != readsOrWrites)
      return {pass, budget};
  return {};
}

std::string whyItStays(const Survivor& loop, Shift writtenMove, const LoopHistory& history) {
  const Offset distance = writtenMove.value_or(loop.move.value_or(0));
  const std::string move = fmt::format("it moves by {} on each trip", distance);
  if (history.standsBy)
    return "the plain loop stays for what its guard rules out" + (distance != 0 ? "; " + move : "");

  const auto [pass, budget] = obstacleOf(loop, history);
  // Where a budget stopped the search for a polynomial, there may be one.
  const bool mayBePolynomial = llvm::is_contained(
      {&budgets::degree, &budgets::differenceSize, &budgets::valueSize, &budgets::period}, budget);
  std::vector<std::string> parts;
  if (!loop.reason.empty() && (loop.reason != noPolynomial || !mayBePolynomial))
    parts.push_back(loop.reason);
  if (distance != 0)
    parts.push_back(move);
  if (budget != nullptr)
    parts.push_back(
        fmt::format("{} ran out of its budget of {} {}", pass->name, budget->limit, budget->unit));
  return fmt::format("stays a loop: {}", fmt::join(parts, "; "));
}

} // namespace

std::vector<WrittenLoop> writtenLoops(const Program& program) {
  std::vector<WrittenLoop> loops = LoopFinder(program).loops;
  // A routine has the positions of its first copy, which a larger routine may have too.
  if (!program.routines().empty()) {
    std::ranges::sort(loops, {}, [](const WrittenLoop& loop) { return loop.span.first; });
    loops.erase(std::ranges::unique(loops, {}, &WrittenLoop::span).begin(), loops.end());
  }
  return loops;
}

std::vector<Remark> explainLoops(llvm::ArrayRef<WrittenLoop> loops, const Program& optimized,
                                 const Context& context, const Budget* passed) {
  const Survivors survivors(optimized);
  std::vector<Remark> remarks;
  for (const auto& [span, move] : loops) {
    const auto found = context.history.find(span.first);
    const LoopHistory history = found == context.history.end() ? LoopHistory() : found->second;
    std::vector<std::string> parts = history.became;
    const auto survivor = survivors.all.find(span.first);
    const bool survives = survivor != survivors.all.end();
    if (survives && survivor->second.isSweep)
      parts.emplace_back("a sweep: vector code takes long runs of records");
    using enum Remark::Fate;
    const auto [changed, unchanged] =
        survives ? std::pair(Improved, Stays) : std::pair(Solved, Removed);
    const Remark::Fate fate = parts.empty() ? unchanged : changed;
    if (survives)
      parts.push_back(whyItStays(survivor->second, move, history));
    else if (parts.empty() && !history.removal.empty())
      parts.push_back("removed: " + history.removal);
    else if (span.last < context.evaluatedBefore)
      parts.emplace_back("evaluated at compile time");
    else if (parts.empty())
      parts.emplace_back("removed with the code around it");
    if (survives && passed != nullptr)
      parts.push_back(
          fmt::format("the program is over the budget of {} {}", passed->limit, passed->unit));
    if (history.isHot)
      parts.emplace_back("hot in a trial run");
    remarks.push_back({span.first, fmt::format("{}", fmt::join(parts, "; ")), span, fate});
  }
  return remarks;
}

} // namespace bfaot::passes
