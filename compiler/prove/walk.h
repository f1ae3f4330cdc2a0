// Proves that a counted walk along the tape does what so many trips of a moving loop do.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

/// The form must keep the loop, with the walk behind a guard before it or at the start of its trip.
/// The facts must hold whenever the loop makes its test.
Proof proveWalk(const Step& loop, CodeRef form, const Facts& facts, Solver& solver);

} // namespace bfaot::prove
