// piecewise-loops: comparisons, clamped subtraction, carries and division with remainder become
// arithmetic with no loop and no branch, however their tests are spelled.
//
// The executor gives one trip, and analysis/piecewise.h all of them, exactly and for every width.
// Where either has guessed a scratch cell, the loop stays behind a guard.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/piecewise.h"
#include "passes/describe.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

void solvePiecewiseLoops(Program& program, Context& context) {
  replaceUsualLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    if (loop.hasShortcut || !isLight(loop.body))
      return std::nullopt;
    const std::optional<Track> trip = followTrip(loop, program.machine.width);
    const std::optional<Track> whole = trip ? solveByCases(*trip, loop.offset) : std::nullopt;
    if (!whole)
      return std::nullopt;
    const Expr guard = whole->guard();
    Block code = whole->changes().toCode(span);
    if (budgets::shortcutWeight.isPassedBy(weight(code) + guard.size()))
      return std::nullopt;
    context.loopBecame(span, [&] {
      const bool divides = llvm::any_of(whole->cells.changes(), [](const auto& change) {
        return contains(change.second, Op::Divide);
      });
      return (divides ? "a division with remainder: " : "a comparison: ") +
             describeEffect(code, loop.offset);
    });
    if (guard.is(1))
      return code;
    return blockOf(guardedStmt(guard, std::move(code), blockOf(Stmt{std::move(loop), span}), span));
  });
}

} // namespace bfaot::passes
