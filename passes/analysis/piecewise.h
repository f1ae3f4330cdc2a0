// All the trips of a loop that passes through a few phases, as a comparison or a division does.
//
// A phase lasts until the first of its limits reaches zero. Each limit is a case: in it the phase
// has an exact length, one plain trip makes the event, and the next phase starts. A loop is solved
// if it ends within a few phases in every case. Where an event only reloads a counter, a quotient
// gives the whole cycles, and what is left ends within one phase. The cases are compared as
// unsigned numbers of trips and the rest is arithmetic modulo 2^bits, so this holds for every
// width.
#pragma once

#include "passes/analysis/track.h"

namespace bfaot::passes {

/// The whole loop on the cell at `tested`, wherever the result's guard holds. No trip makes that
/// guard false. Absent for a loop that only its own counter ends.
std::optional<Track> solveByCases(const Track& trip, ir::Offset tested);

} // namespace bfaot::passes
