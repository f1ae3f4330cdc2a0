// Recognizes a loop that has been kept, with code that stands for some trips.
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

/// The steps that a pass has put before the old trip, which it has put under the loop's test. The
/// trip itself may have changed too.
CodeRef shortcutsOf(const Step& before, const Step& after);

} // namespace bfaot::prove
