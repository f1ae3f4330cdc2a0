// Value numbering for scans: which would pass a run of cells that an earlier scan or moving loop
// has tested, or that a sweep has filled.
//
// No cell within a run is the target, and a run is forgotten at any store that may alias one and
// make it so. Only equality matters here, so this holds for every width.
#pragma once

#include "passes/analysis/effects.h"

namespace bfaot::passes {

/// The cell just outside a run, at which a scan of it would arrive.
struct RunEnd {
  bool isTarget;
  /// It can be named before this statement, as the cell at `offset`.
  std::size_t since;
  ir::Offset offset;

  bool operator==(const RunEnd&) const = default;
};

/// Whether it is a scan, or a `let` that carries values across one: the rest of its block assigns.
bool actsAsScan(const ir::Stmt& stmt);

/// By the index of the statement that acts as the scan.
using Reuses = std::map<std::size_t, RunEnd>;

Reuses findReuses(const ir::Block& block, EffectsCache& effects);

/// For every trip of a loop but the first. Indexes count on from those of the first trip, so an end
/// with a lower one is loop-invariant. Empty unless there is such an end.
Reuses findReusesInLaterTrips(const ir::Block& trip, EffectsCache& effects);

} // namespace bfaot::passes
