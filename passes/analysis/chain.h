// Follows a chain of tests of one counter, along the path on which none of them matches.
//
// Each link is followed by itself, from any state. It is known to do nothing but add to the counter
// and move the pointer, provided that some scratch cells are as guessed and that the counter is not
// one of the link's cases. The links may follow one another, or each stand inside the one before.
#pragma once

#include "ir/program.h"

#include <map>

namespace bfaot::passes {

/// The counter's gain and the pointer's move since the start of the chain, if no test has matched.
struct Progress {
  ir::Value gain = 0;
  ir::Offset shift = 0;
};

struct Link {
  std::size_t length;
  /// The last statement is an `if` or a loop, and the chain goes on inside it.
  bool descends;
  /// The values of the counter, at the start of the chain, that this link may match.
  std::vector<ir::Value> cases;
  Progress after;
  /// About the weight of the blocks that a miss skips, if they are light.
  std::size_t skipped;
  /// Of the block that runs on a match, or of the statement that descends.
  ir::Span block;
};

/// Offsets are from the pointer at the start of the chain.
struct Chain {
  ir::Offset counter = 0;
  /// What the links guess. A miss leaves these cells as they were.
  std::map<ir::Offset, ir::Value> scratch;
  /// The cells that misses check.
  ir::Stretch checked;
  /// No two have a case in common.
  std::vector<Link> links;
};

/// The longest chain at the start of `code`, within the budget. It may have none.
Chain followChain(llvm::ArrayRef<ir::Stmt> code, ir::Width width);

} // namespace bfaot::passes
