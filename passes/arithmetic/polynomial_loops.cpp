// polynomial-loops: nests of counting loops become products, and sums up to the third degree.
//
// Inner loops are solved first, so an outer one sees only arithmetic. The step is odd, so the loop
// ends from every counter at every width; analysis/closed_form.h shows why the formula is exact.
#include "passes/analysis/closed_form.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

void solvePolynomialLoops(Program& program, Context& context) {
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<CountedLoop> counted = asCountedLoop(loop, program.machine.width);
    if (!counted || counted->step % 2 == 0)
      return std::nullopt;
    std::optional<Block> code = closedForm(*counted, span);
    if (code)
      context.loopBecame(span, [&] { return describe(*code, loop.offset); });
    return code;
  });
}

} // namespace bfaot::passes
