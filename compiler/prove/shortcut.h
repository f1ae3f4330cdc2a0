// Recognizes a loop that has been kept as it was, with guarded code that stands for some trips.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

/// The form is right if, wherever the loop's test and the guard hold, the guarded code does what
/// some number of trips would.
struct Shortcut {
  /// An `if`, whose first block is that code.
  const Step* guarded;
  /// No plain trip follows it, so the number must not be zero.
  bool replacesTrip;
};

/// It may stand before the loop, at the start of its trip, or in place of its trip.
std::optional<Shortcut> findShortcut(const Step& loop, CodeRef form);

} // namespace bfaot::prove
