// Follows a trip that travels: it scans out to other places and back along the same lanes.
//
// Where a scan stops is a new place, an unknown number of strides from where it started. The cells
// on the way are not its target, so a like scan back arrives where the first one started. That, and
// keeping the places' cells apart in one track, is right only if no store of the trip can reach a
// cell of another place, or put a target into a lane. The strides prove the first for every length
// of the scans, and where they do not prove the second, the track requires it.
#pragma once

#include "passes/analysis/pointer/track.h"

namespace bfaot::passes {

/// A track's positions name a place too. Place 0 is home, where the trip starts.
std::size_t placeOf(ir::Offset position);
/// The position of the cell at which the place's scan stopped.
ir::Offset originOf(std::size_t place);

/// A scan that changes nothing.
struct Leg {
  ir::Offset start;
  ir::Offset stride;
  ir::Value target;
  bool bounded;
};

/// A tally for a scan that is `extra` steps longer than the leg to a place.
struct LegTally {
  ir::Tally tally;
  std::size_t place;
  ir::Offset extra;
};

struct Journey {
  /// Ends at home.
  Track track;
  /// `legs[p - 1]` leads to place p. Never empty.
  std::vector<Leg> legs;
  /// For each place, the cells that the trip checks there, counted from its origin.
  std::vector<ir::Stretch> checked;
  /// The checks in order, with positions for their offsets, but for those that a guard stands for.
  ir::Block checks = {};
  std::vector<LegTally> legTallies = {};
  bool hasGuardsAway = false;
};

/// For a trip of assignments, moves, checks and scans, whose tested cell is not zero.
std::optional<Journey> followJourney(const ir::Loop& loop, ir::Width width);

} // namespace bfaot::passes
