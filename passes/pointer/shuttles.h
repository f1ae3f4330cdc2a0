#pragma once

#include "passes/context.h"

namespace bfaot::passes {

/// The pass, for a part of the program.
void solveShuttlesIn(ir::Block& code, const ir::Program& program, Context& context);

} // namespace bfaot::passes
