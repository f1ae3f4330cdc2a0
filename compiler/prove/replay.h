// Looks for a run in which a rewrite that was not proved really makes a difference.
//
// A failed proof shows nothing by itself: the facts may be too weak, or the pieces cut wrongly. So
// the code before and after is run in the IR's interpreter.
#pragma once

#include "compiler/prove/comparison.h"

namespace bfaot::prove {

struct Counterexample {
  /// The difference is plain from the text, or shows in a run of the program or of the piece.
  enum class Basis : std::uint8_t { Text, Program, Piece };

  Basis basis;
  /// As in "before the pass [1] ends as 3, but afterwards as 2".
  std::string difference = {};
  std::string input = {};
  /// Where the pointer is as the piece begins.
  Offset pointer = 0;
  /// The others are zero.
  Cells cells = {};
};

/// The statements that the steps were made from, if they need nothing around them.
std::optional<ir::Block> sourceOf(CodeRef code);

/// Uses up some of `steps`, and gives up without them. A pass may know more than the facts do, so
/// only runs of the whole program count, unless it is known to make this rewrite for `anyTape`.
std::optional<Counterexample> findCounterexample(const Site& site, bool anyTape,
                                                 const ir::Program& before,
                                                 const ir::Program& after, std::uint64_t& steps);

} // namespace bfaot::prove
