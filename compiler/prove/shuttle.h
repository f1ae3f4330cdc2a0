// Proves that one scan out does what many trips of a loop that scans out and back do.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/shortcut.h"

namespace bfaot::prove {

/// For every tape.
Proof proveShuttle(const Step& loop, const Shortcut& shortcut, Steps& steps, Solver& solver);

} // namespace bfaot::prove
