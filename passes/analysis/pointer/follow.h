// Follows code in which the pointer splits up and meets again.
//
// In `+<[>-]>[->+>]` the pointer is at one of two cells after the first loop, and at one after the
// second, provided that some scratch cells are zero. At such a fork each arm gets a track of its
// own, and both are carried on until they are at one cell. Meanwhile every test that would split
// them further is settled by a guess.
#pragma once

#include "passes/analysis/pointer/track.h"

namespace bfaot::passes {

/// Whether the code is small enough to be followed.
bool isLight(llvm::ArrayRef<ir::Stmt> code);

/// One trip, whose tested cell is not zero, as arithmetic. The track's condition rules out the arms
/// that have input, output or a loop of unknown length, or that do not meet the others.
std::optional<Track> followTrip(const ir::Loop& loop, ir::Width width);

/// The start of some code, rewritten as `if`/`else` on fixed cells.
struct Straightened {
  /// What must hold at the start for `code` to be right.
  ir::Expr guard;
  /// Moves by the same distance on every path.
  ir::Block code;
  /// How many statements it stands for.
  std::size_t length;
};

/// The longest start of `code` that can be straightened and ends with a meeting of arms.
std::optional<Straightened> straighten(llvm::ArrayRef<ir::Stmt> code, ir::Width width);

} // namespace bfaot::passes
