// multiply-loops and polynomial-loops: `[-]`, `[->+++<]` and `[>>[-]<<-]` become arithmetic, and
// nests of such loops become products, and sums up to the third degree.
//
// An odd step has an inverse modulo 2^bits, so at every width the counter reaches zero after
// exactly -counter / step trips, and analysis/closed_form.h shows why the formula for that many is
// exact. Inner loops are solved first, so an outer one sees only arithmetic.
#include "passes/analysis/closed_form.h"
#include "passes/describe.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Each cell gains the same amount on every trip, or is set to the same value.
bool everyTripIsAlike(const Summary& trip) {
  return llvm::all_of(trip.changes(), [&](const auto& change) {
    return !trip.changesAnyCellOf(change.second) ||
           !trip.changesAnyCellOf(trip.deltaOf(change.first));
  });
}

void solveLoops(Program& program, Context& context, bool (*accepts)(const Summary& trip)) {
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<CountedLoop> counted = asCountedLoop(loop, program.machine.width);
    if (!counted || counted->step % 2 == 0 || !accepts(counted->trip))
      return std::nullopt;
    std::optional<Block> code = closedForm(*counted, span);
    if (code)
      context.loopBecame(span, [&] { return describeArithmetic(*code, loop.offset); });
    return code;
  });
}

} // namespace

void solveMultiplyLoops(Program& program, Context& context) {
  solveLoops(program, context, everyTripIsAlike);
}

void solvePolynomialLoops(Program& program, Context& context) {
  solveLoops(program, context, [](const Summary&) { return true; });
}

} // namespace bfaot::passes
