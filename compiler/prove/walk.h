// Proves that a counted walk along the tape does what so many trips of a moving loop do.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/shortcut.h"

namespace bfaot::prove {

/// The facts must hold whenever the loop makes its test.
Proof proveWalk(const Step& loop, const Shortcut& shortcut, const Facts& facts, Solver& solver);

} // namespace bfaot::prove
