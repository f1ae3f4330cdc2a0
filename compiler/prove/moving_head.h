// Proves that an indexed access does what a group of cells does that moves out and back.
#pragma once

#include "compiler/prove/alignment.h"
#include "compiler/prove/path.h"

namespace bfaot::prove {

/// For every tape. The first code is a loop, straight code and a loop. The second keeps it as the
/// other arm of a guard.
Proof proveMovingHead(Piece piece, Solver& solver);

} // namespace bfaot::prove
