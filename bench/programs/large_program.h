// Large programs in the shape that compilers targeting Brainfuck emit, for measuring compile time.
#pragma once

#include <cstddef>
#include <string>

namespace bfaot::bench {

struct LargeProgram {
  std::string source;
  std::string input;
  /// Worked out from what the blocks mean, not by running the source.
  std::string output;
  std::size_t blocks = 0;
};

/// One dispatch loop around blocks that all differ, for 8-bit cells. It is about `bytes` long, with
/// a run of one command for each 12 bytes and a loop for each 90, and the same on every machine.
LargeProgram generateLargeProgram(std::size_t bytes);

} // namespace bfaot::bench
