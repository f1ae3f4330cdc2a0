// Sets of offsets that are evenly spaced, as the cells of one lane of the tape are.
#pragma once

#include "ir/width.h"

#include <algorithm>
#include <numeric>

namespace bfaot::prove {

using ir::Offset;
using ir::Value;

/// The offsets from `low` to `high` that are a multiple of `stride` from `anchor`. Where no lane is
/// exactly the result of an operation, it gives a larger one.
struct Lane {
  /// As a bound, it stands for none.
  static constexpr Offset endless = Offset{1} << 61;

  Lane(Offset only = 0) : low(only), high(only), stride(0), anchor(only) {}
  Lane(Offset low, Offset high, Offset stride, Offset anchor)
      : low(std::max(low, -endless)), high(std::min(high, endless)), stride(std::abs(stride)),
        anchor(anchor) {
    if (std::max({low, -high, std::abs(anchor)}) >= endless)
      *this = all();
  }
  static Lane all() { return {-endless, endless, 1, 0}; }

  bool isSingle() const { return low == high; }
  bool contains(Lane part) const {
    return low <= part.low && part.high <= high &&
           (isSingle() || (part.stride % stride == 0 && (part.anchor - anchor) % stride == 0));
  }
  /// False only if they have no offset in common.
  bool mayMeet(Lane other) const {
    return low <= other.high && other.low <= high &&
           (low == other.high || (anchor - other.anchor) % std::gcd(stride, other.stride) == 0);
  }
  Lane with(Lane other) const {
    return {std::min(low, other.low), std::max(high, other.high),
            std::gcd(std::gcd(stride, other.stride), anchor - other.anchor), anchor};
  }
  /// The sums of at most so many of its offsets.
  Lane repeated(Value most = UINT64_MAX) const {
    const auto times = [&](Offset step) {
      return step <= 0 ? 0
                       : step * static_cast<Offset>(std::min<Value>(most, (endless / step) + 1));
    };
    return {-times(-low), times(high), std::gcd(stride, anchor), 0};
  }

  Lane operator-() const { return {-high, -low, stride, -anchor}; }
  friend Lane operator-(Lane a, Lane b) { return a + -b; }
  friend Lane operator+(Lane a, Lane b) {
    return {std::min(a.low, b.low) == -endless ? -endless : a.low + b.low,
            std::max(a.high, b.high) == endless ? endless : a.high + b.high,
            std::gcd(a.stride, b.stride), a.anchor + b.anchor};
  }
  bool operator==(const Lane&) const = default;

  Offset low;
  Offset high;
  Offset stride;
  Offset anchor;
};

} // namespace bfaot::prove
