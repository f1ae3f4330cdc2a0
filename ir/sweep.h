// Sweeps: loops that do the same arithmetic on one record after another.
#pragma once

#include "ir/program.h"

namespace bfaot::ir {

/// The body of a Loop or a Repeat that is one assignment and then one move, after any checks and
/// tallies.
struct Sweep {
  const Assign& trip;
  /// Never zero.
  Offset stride;
  Stretch checked = {};
  llvm::SmallVector<const Tally*> tallies = {};

  /// Whether some trip before this one has stored to the cell.
  bool storedEarlier(Offset offset) const;
  /// Whether several trips may run at once: each value and each tally is a sum of cells, named
  /// values and tests of those for zero, the stores lie within one stride, and no trip reads a cell
  /// that an earlier one has stored.
  bool isIndependent() const;
};

std::optional<Sweep> asSweep(const Block& body);
/// The loop's test counts as a read.
std::optional<Sweep> asIndependentSweep(const Loop& loop);

} // namespace bfaot::ir
