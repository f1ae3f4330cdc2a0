// even-steps: `[-->+<]` becomes a division, and stays endless from an odd counter.
//
// A step of odd * 2^k never changes the counter's low k bits. If they are zero the loop ends, after
// a number of trips that is exact at every width. If not, it runs for ever without input or output,
// so an empty loop does the same.
#include "passes/analysis/closed_form.h"
#include "passes/describe.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

void solveEvenSteps(Program& program, Context& context) {
  const Width width = program.machine.width;
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<CountedLoop> counted = asCountedLoop(loop, width);
    if (!counted || counted->step % 2 == 1)
      return std::nullopt;
    std::optional<Block> code = closedForm(*counted, span);
    if (!code)
      return std::nullopt;

    const Value powerOfTwo = counted->step & -counted->step;
    context.loopBecame(span, [&] {
      return "exact division: " + describeEffect(*code, loop.offset) +
             "; endless unless [0] is a multiple of " + std::to_string(powerOfTwo);
    });
    const Expr lowBits = remainder(cell(width, loop.offset), constant(width, powerOfTwo));
    return blockOf(guardedStmt(isZero(lowBits), std::move(*code),
                               blockOf(Stmt{Loop{loop.offset, {}}, span}), span));
  });
}

} // namespace bfaot::passes
