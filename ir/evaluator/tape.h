// The evaluator's tape: cells of their real size, in one stretch of memory that grows on demand.
#pragma once

#include "ir/width.h"

#include <cstddef>

namespace bfaot::ir::evaluator {

/// Only the pointer is tested, against a window. The cells within reach() of that exist too.
class Tape {
public:
  /// The window never passes `mostBytes` on either side, nor leaves a program's default tape.
  Tape(Width width, std::size_t mostBytes);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape();

  static Offset reach(Width width) { return marginBytes / width.bytes(); }

  /// Makes the window hold the cell, if it can. That may move all cells in memory.
  bool widenTo(Offset cell);
  /// The window is the cells from the first up to the end, and starts empty.
  Offset windowFirst() const { return first; }
  Offset windowEnd() const { return end; }

  std::byte* address(Offset cell) const { return memory + originByte + (cell * cellBytes); }
  Value load(Offset cell) const;
  void store(Offset cell, Value value);

private:
  static constexpr Offset marginBytes = Offset{4} << 20;
  static constexpr Offset mostBytesLeft = Offset{4} << 20;
  /// Other compilers put their stack some 50 million cells away.
  static constexpr Offset mostBytesRight = Offset{128} << 20;
  static constexpr Offset originByte = marginBytes + mostBytesLeft;

  bool mapUpTo(Offset cell);

  Offset cellBytes;
  Offset lowestFirst;
  Offset highestEnd;
  Offset first = 0;
  Offset end = 0;
  std::byte* memory = nullptr;
  std::size_t size = 0;
};

} // namespace bfaot::ir::evaluator
