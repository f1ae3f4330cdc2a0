// Proves that a program's start was rightly replaced by its results, by running it again.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// Runs the straight code that `after` begins with. True if `before`, within so many steps and with
/// no input, comes to the same output and tape with the same code still to run.
bool reachesSameState(const WholeProgram& before, const WholeProgram& after,
                      const ir::Machine& machine, std::uint64_t steps);

} // namespace bfaot::prove
