// By induction on the steps of a run: each store may count on those before it.
#include "compiler/prove/on_tape.h"

#include "compiler/prove/flow.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

bool isHarmless(Offset offset, Term value, Facts facts) {
  Algebra& algebra = value.algebra();
  if (facts.about(algebra.isInside(offset)).constant() == 1)
    return true;
  // If the cell is off the tape, it is zero so far.
  facts.set(offset, Fact::exactly(0));
  return facts.about(value).constant() == 0;
}

bool storesOnlyOnTape(CodeRef code, Facts facts, Flow& flow) {
  for (const Step* step : code) {
    if (!facts.isReachable())
      break;
    if (step->kind == Kind::Assign || step->kind == Kind::Read)
      for (const auto& [offset, value] : llvm::zip(step->cells, step->values))
        if (!isHarmless(offset, value, facts))
          return false;
    for (const auto& [index, block] : llvm::enumerate(step->blocks))
      if (!storesOnlyOnTape(block, flow.entering(*step, index, facts), flow))
        return false;
    flow.pass(step, facts);
  }
  return true;
}

} // namespace

bool storesOnlyOnTape(const WholeProgram& program, const ir::Machine& machine) {
  const Facts nothing(true);
  Flow flow;
  return storesOnlyOnTape(program.body, nothing.blank(machine), flow) &&
         llvm::all_of(program.routines,
                      [&](CodeRef routine) { return storesOnlyOnTape(routine, nothing, flow); });
}

} // namespace bfaot::prove
