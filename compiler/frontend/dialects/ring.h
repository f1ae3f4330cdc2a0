// Lays a ring on a straight tape, so that no pass needs to know that two offsets can be one cell.
#pragma once

#include "ir/program.h"

namespace bfaot::frontend {

/// The most cells that code may work on with no turn in between. The rest are room to travel.
inline ir::Offset widestOnRing(std::uint64_t ringSize) {
  return static_cast<ir::Offset>((ringSize + 1) / 2);
}

/// Adds the turns that the front end's code needs on its Machine::ringSize.
void layOutRing(ir::Program& program);

} // namespace bfaot::frontend
