// Arithmetic modulo 2^bits, for any width from 1 to 64.
#pragma once

#include <bit>
#include <cstdint>

namespace bfaot::ir {

/// What a cell holds; always below 2^bits.
using Value = std::uint64_t;

/// A distance on the tape, in cells.
using Offset = std::int64_t;

struct Width {
  unsigned bits = 8;

  /// A cell takes 1, 2, 4 or 8 bytes. The bits that it does not use are zero.
  unsigned bytes() const { return std::bit_ceil((bits + 7) / 8); }
  bool fillsItsBytes() const { return bits == 8 * bytes(); }
  Value max() const { return ~Value{0} >> (64 - bits); }
  Value wrap(Value value) const { return value & max(); }

  /// Reads the upper half of the range as negative.
  std::int64_t toSigned(Value value) const {
    return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
  }

  /// The x for which x * odd wraps to 1.
  Value inverse(Value odd) const {
    // Newton's iteration doubles the correct low bits each round, starting from three.
    Value result = odd;
    for (int round = 0; round < 5; ++round)
      result *= 2 - odd * result;
    return wrap(result);
  }

  bool operator==(const Width&) const = default;
};

} // namespace bfaot::ir
