// Proves that two pieces of code do the same, by running them side by side on an unknown tape.
//
// Every path through them is followed to its end, or to a meeting: a pair of places, such as two
// loop tests, that they reach in the same state. What follows a meeting is proved once, for all
// tapes within the facts that hold whenever it is reached. Both take a step between meetings, so if
// one runs for ever, so does the other, with the same input and output.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

/// The cells for which `isDead` holds may differ at the end.
bool proveInLockstep(CodeRef before, CodeRef after, const Facts& facts, Solver& solver,
                     llvm::function_ref<bool(Offset)> isDead = {});

} // namespace bfaot::prove
