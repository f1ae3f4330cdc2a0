// Loops over records whose trips do not depend on one another, so several may run at once.
#pragma once

#include "ir/program.h"

namespace bfaot::ir {

/// A loop of one assignment and one move. Each value is a sum of cells; the stores lie within one
/// stride; and no trip reads or tests a cell that an earlier trip has stored.
struct IndependentSweep {
  const Assign& trip;
  Offset stride;
};

/// Only strides of which a 16-byte vector holds enough to pay, and which fit three vectors evenly.
std::optional<IndependentSweep> asIndependentSweep(const Loop& loop, Width width);

} // namespace bfaot::ir
