// Whether the rest of a program can depend on a cell.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// True only if every path from the point overwrites the cell, or ends, before anything reads it.
bool isDead(Offset offset, Point point);

} // namespace bfaot::prove
