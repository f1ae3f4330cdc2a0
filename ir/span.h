// Places in the source. They are lines and columns, so IR text stands without its source file.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

namespace bfaot::ir {

/// Both count from 1. Line 0 means that there is no position.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  auto operator<=>(const Position&) const = default;
};

/// From a first command to a last one, both included.
struct Span {
  Position first;
  Position last;

  bool known() const { return first.line != 0; }
  bool operator==(const Span&) const = default;
};

/// The smallest span that covers both.
inline Span join(Span a, Span b) {
  if (!a.known() || !b.known())
    return a.known() ? a : b;
  return {std::min(a.first, b.first), std::max(a.last, b.last)};
}

} // namespace bfaot::ir
