// --overflow=error: a test before each run of `+` or `-`, and one for all trips of a simple loop.
#pragma once

#include "ir/program.h"

namespace bfaot::frontend {

/// Faults if adding `amount` to the current cell, a command at a time, would leave its range.
ir::Stmt overflowTest(ir::Width width, std::int64_t amount, std::uint32_t spacing, ir::Span span);

/// Takes those tests out of multiply loops, which the passes can then solve.
void hoistOverflowTests(ir::Program& program);

} // namespace bfaot::frontend
