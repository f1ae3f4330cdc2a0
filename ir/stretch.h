// A run of neighbouring cells.
#pragma once

#include "ir/expr.h"

#include <algorithm>

namespace bfaot::ir {

/// Offsets from the pointer. Empty while `low` is above `high`.
struct Stretch {
  Offset low = 1;
  Offset high = 0;

  bool empty() const { return low > high; }
  bool contains(Offset offset) const { return low <= offset && offset <= high; }
  Stretch from(Offset pointer) const { return {low - pointer, high - pointer}; }
  Stretch with(Offset offset) const {
    return empty() ? Stretch{offset, offset}
                   : Stretch{std::min(low, offset), std::max(high, offset)};
  }
  Stretch with(Stretch other) const {
    return other.empty() ? *this : with(other.low).with(other.high);
  }

  /// 1 if all of it is on the tape. The tape is a stretch too, so the two ends stand for all.
  Expr isInside(Width width) const {
    return empty() ? constant(width, 1) : inside(width, low) * inside(width, high);
  }
};

} // namespace bfaot::ir
