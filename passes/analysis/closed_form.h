// Replaces all the trips of a balanced loop by arithmetic.
//
// The number of trips n comes from a counter that changes by a constant. Newton's formula then
// gives a cell x as x + C(n,1) d1 + C(n,2) d2 + C(n,3) d3, where d1 is what one trip adds to x, d2
// what one trip adds to d1, and so on. It holds in any ring, so for every width, provided that d4
// is identically zero, which is checked, and that the binomials are exact modulo 2^bits.
#pragma once

#include "passes/analysis/summary.h"

namespace bfaot::passes {

/// A loop whose trips all do `trip`, and add the constant `step` to the counter.
struct CountedLoop {
  Summary trip;
  ir::Offset counter;
  /// Never zero.
  ir::Value step;
};

std::optional<CountedLoop> asCountedLoop(const ir::Loop& loop, ir::Width width);

/// The number of times that `step` must be added to `value` to reach zero. If the step is even,
/// `value` must be divisible by as high a power of two.
ir::Expr stepsToZero(const ir::Expr& value, ir::Value step);

/// Code that does what the loop does, for counters from which it ends.
std::optional<ir::Block> closedForm(const CountedLoop& loop, ir::Span span);

} // namespace bfaot::passes
