// Follows a trip that works at several addresses: it scans or jumps out to other places, and
// comes back.
//
// Where a scan or an indexed jump stops is a new place, an unknown number of strides from where it
// started. The cells that a scan passes are not its target, so a like scan back arrives where the
// first one started. That, and keeping the places' cells apart in one track, is right only if no
// store of the trip can alias a cell of another place, or put a target into a lane. The strides
// prove the first for every distance, and where they do not prove the second, the track requires
// it.
#pragma once

#include "passes/analysis/track.h"

namespace bfaot::passes {

/// A track's positions name a place too. Place 0 is home, where the trip starts.
std::size_t placeOf(ir::Offset position);
inline bool isFar(ir::Offset position) {
  return placeOf(position) != 0;
}
/// The position of the cell at which the scan or the jump to the place stopped.
ir::Offset originOf(std::size_t place);

/// How a place is reached: by a scan that changes nothing, or else by an index.
struct Base {
  ir::Offset start;
  ir::Offset stride;
  ir::Value target;
  bool bounded;
  std::optional<ir::Expr> index = std::nullopt;
};

/// A tally for a scan that is `extra` steps longer than the one to a place.
struct BaseTally {
  ir::Tally tally;
  std::size_t place;
  ir::Offset extra;
};

struct AddressedTrip {
  /// Ends at home.
  Track track;
  /// `bases[p - 1]` leads to place p. Never empty.
  std::vector<Base> bases;
  /// For each place, the cells that the trip checks there, counted from its origin.
  std::vector<ir::Stretch> checked;
  /// The checks in order, with positions for their offsets, but for those that a guard stands for.
  ir::Block checks = {};
  std::vector<BaseTally> scanTallies = {};
  bool hasGuardsAway = false;
};

/// For a trip of arithmetic, scans and indexed accesses, whose tested cell is not zero.
std::optional<AddressedTrip> followAddresses(const ir::Loop& loop, ir::Width width);

} // namespace bfaot::passes
