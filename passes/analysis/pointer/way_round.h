// Follows what a program does after one block of a dispatch: out of the dispatch, round its loop
// and back in, until the table of that same dispatch gives an arm.
#pragma once

#include "passes/analysis/pointer/track.h"

namespace bfaot::passes {

/// A block under way. `next` is past the statement that owns the frame after it.
struct Frame {
  const ir::Block* block;
  std::size_t next;
  const ir::Stmt* owner;
};

struct WayRound {
  Track track;
  ir::Value arm;
};

/// The frames lead from a loop, which is taken to go on, through the dispatch to the starting
/// point.
std::optional<WayRound> followWayRound(llvm::ArrayRef<Frame> frames, const ir::Stmt& dispatch,
                                       ir::Width width);

} // namespace bfaot::passes
