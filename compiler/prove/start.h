// Proves that a program's start was rightly replaced by its results, by running it again.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// Runs the constant stores and output that `after` begins with. True if `before`, within so many
/// steps and with no input, comes to the same output and tape with the same code still to run. It
/// is tried only if all of that code has one of the first `oldShapes` shapes.
bool reachesSameState(CodeRef before, CodeRef after, std::size_t oldShapes,
                      const ir::Machine& machine, std::uint64_t steps);

} // namespace bfaot::prove
