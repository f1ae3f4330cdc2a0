// A loop that moves on by a fixed stride, seen from its own pointer.
//
// Some cells travel with it: one trip stores them, and a later one finds them. Between trips they
// change as the cells of a balanced loop do. Every other cell that a trip reads is fresh from the
// tape, and the hindmost cell that it stores in each lane is left behind for good.
#pragma once

#include "ir/stretch.h"
#include "passes/analysis/phase.h"

#include <set>

namespace bfaot::passes {

struct MovingLoop {
  ir::Offset stride;
  std::set<ir::Offset> carried;
  /// Fresh cells that are taken to be zero, since they flow into carried ones or steer the trip.
  std::set<ir::Offset> blank;
  /// The cells that a trip checks.
  ir::Stretch checked;
  /// What a stretch of trips does to the carried cells.
  Phase phase;
  /// What each of those trips leaves behind, from fresh cells and carried ones that do not change.
  std::map<ir::Offset, ir::Expr> left;
  /// The tallies of each that read fresh cells, and so have no sum. The phase has the others.
  Tallies perRecord;

  /// Whether the trips can be taken at once only as far as the records have been looked at.
  bool needsSurvey() const { return !blank.empty() || !checked.empty(); }
  /// The first cell from this one on, in its lane, that is not carried.
  ir::Offset freshAhead(ir::Offset offset) const;
};

/// Every trip finds the `marks` in fresh cells. The tested cell must be one of those, or be
/// carried.
std::optional<MovingLoop> asMovingLoop(const ir::Loop& loop, ir::Width width,
                                       const std::map<ir::Offset, ir::Value>& marks = {});

} // namespace bfaot::passes
