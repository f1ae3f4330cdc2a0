// Proves that a scan back along the cells that a loop has just tested may start beyond them.
#pragma once

#include "compiler/prove/alignment.h"

namespace bfaot::prove {

/// True if the two leave the same tape, and `back` then stops in the same place after either.
bool isReturnTrip(Piece piece, const Step& back);

} // namespace bfaot::prove
