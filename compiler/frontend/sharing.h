// Lets the copies of a piece of code share one routine, so that it is optimized and compiled once.
//
// Other compilers spell each instruction with the same few loops, thousands of times. Equal
// commands do the same from any pointer and at any width, so a call means what its copy did.
#pragma once

#include "compiler/frontend/grammar.h"

#include <optional>
#include <vector>

namespace bfaot::frontend {

/// A piece of the source that becomes a call. It starts a block, or with a use of the cell.
struct Copy {
  /// In runs, as RunFinder counts them.
  std::uint32_t start;
  std::uint32_t end;
  /// They are numbered in the order in which their first copies end.
  std::uint32_t routine;
  bool isLoop;
  /// The routine is made of this one.
  bool isFirst;
  bool isOnly;
};

/// By their starts, each before those inside it. None if the program would have more than
/// `mostStatements` even so. Small loops stay in place if it then has at most `mostUnshared`.
std::optional<std::vector<Copy>> findCopies(Lexer lexer, Cuts cuts, std::uint64_t mostUnshared,
                                            std::uint64_t mostStatements);

} // namespace bfaot::frontend
