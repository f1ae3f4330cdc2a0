// Looks for a tape on which a rewrite that was not proved really makes a difference.
//
// A failed proof shows nothing by itself: the facts may be too weak, or the pieces cut wrongly. So
// both programs are run in the IR's interpreter, from the site to their ends.
#pragma once

#include "compiler/prove/comparison.h"

namespace bfaot::prove {

struct Counterexample {
  /// Where the pointer is as the rewritten code begins.
  Offset pointer = 0;
  /// The others are zero.
  Cells cells = {};
  std::string input = {};
  /// As in "before the pass [1] ends as 3, but afterwards as 2".
  std::string difference = {};
  /// Or else it is plain from the text of the two programs.
  bool needsRun = true;
};

/// The statements that the steps were made from.
ir::Block sourceOf(CodeRef code);

/// Uses up some of `steps`, and gives up without them. A pass may know more than the facts do, so
/// only tapes from real runs count, unless it is known to make this rewrite for `anyTape`.
std::optional<Counterexample> findCounterexample(const Site& site, bool anyTape,
                                                 const ir::Program& before,
                                                 const ir::Program& after, std::uint64_t& steps);

} // namespace bfaot::prove
