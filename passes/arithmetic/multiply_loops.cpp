// multiply-loops: `[-]`, `[->+++<]` and `[>>[-]<<-]` become arithmetic.
//
// An odd step has an inverse modulo 2^bits, so at every width the counter reaches zero after
// exactly -counter / step trips. Each other cell gains the same amount on every trip, or is set to
// the same value. With no trips the gains are zero, and the settings stand under an `if`.
#include "passes/analysis/closed_form.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool everyTripIsAlike(const Summary& trip) {
  return llvm::all_of(trip.changes(), [&](const auto& change) {
    return !trip.changesAnyCellOf(change.second) ||
           !trip.changesAnyCellOf(trip.deltaOf(change.first));
  });
}

} // namespace

void solveMultiplyLoops(Program& program, Context& context) {
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<CountedLoop> counted = asCountedLoop(loop, program.machine.width);
    if (!counted || counted->step % 2 == 0 || !everyTripIsAlike(counted->trip))
      return std::nullopt;
    std::optional<Block> code = closedForm(*counted, span);
    if (code)
      context.loopBecame(span, [&] { return describe(*code, loop.offset); });
    return code;
  });
}

} // namespace bfaot::passes
