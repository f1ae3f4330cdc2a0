// Proves that an induction comes to an end.
#pragma once

#include "compiler/prove/path.h"

namespace bfaot::prove {

/// One path through a trip, with the values that a rank may be made of as they are before and
/// after.
struct Descent {
  Path path;
  std::map<Offset, std::pair<Term, Term>> measures;
};

/// Finds a multiple of one measure that falls on every path, so that there is no endless descent.
Proof proveFinite(llvm::ArrayRef<Descent> descents);

} // namespace bfaot::prove
