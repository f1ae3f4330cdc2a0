// The trips that a balanced loop usually makes, as arithmetic, where the executor alone finds none.
//
// Each is a track, and so exact at every width wherever its guard holds.
#pragma once

#include "passes/analysis/phase.h"
#include "passes/analysis/track.h"

namespace bfaot::passes {

/// The trip that a track stands for, of a loop on the cell at `tested`.
Trip tripOf(const Track& track, ir::Offset tested);

/// All the trips of the loop whose trip this is, for as long as the track's guard holds.
std::optional<Summary> closedFormOf(const Track& trip, ir::Offset tested);

/// A trip in which each inner counting loop has a closed form, or ends within its first phase.
/// Absent if there is no such loop.
std::optional<Track> followNest(const ir::Loop& loop, ir::Width width);

/// For a trip whose scans pass its own counters: the paths that end where they began, with every
/// counter other than zero. No two do the same.
std::vector<Track> balancedPaths(const ir::Loop& loop, ir::Width width);

} // namespace bfaot::passes
