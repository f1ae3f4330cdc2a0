// Which cells some code may use, and how far it may move, on any tape.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// Offsets count from the pointer at the start.
struct Footprint {
  /// Read, stored to, or asked about whether they are on the tape.
  std::vector<Lane> used = {};
  std::vector<Lane> stored = {};
  Lane shift = 0;

  bool operator==(const Footprint&) const = default;
};

/// Nothing if the code is large, jumps, or goes to a place that it does not name itself.
std::optional<Footprint> footprintOf(CodeRef code);
/// For the test of a loop and one trip.
std::optional<Footprint> footprintOfTrip(const Step& loop);
/// The cells that the step itself uses.
std::vector<Offset> cellsUsedBy(const Step& step);

} // namespace bfaot::prove
