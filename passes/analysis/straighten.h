// Rewrites code in which the pointer splits up and meets again as `if`/`else` on fixed cells.
//
// After a loop that moves, each of the two places where the pointer may be gets its own copy of the
// statements that follow, until both are at one cell again. In those copies every test of a moving
// loop must be settled by known values. Where it is not, the cell is assumed to start as a blank
// scratch cell would, and the result says so.
#pragma once

#include "ir/program.h"

#include <map>

namespace bfaot::passes {

struct Straightened {
  /// What the cells must hold at the start for `code` to be right.
  std::map<ir::Offset, ir::Value> assumed;
  /// Moves by the same distance on every path.
  ir::Block code;
  /// How many statements it stands for.
  std::size_t length;
};

/// The longest start of `code` that can be straightened and ends with a meeting of paths.
std::optional<Straightened> straighten(llvm::ArrayRef<ir::Stmt> code, ir::Width width);

} // namespace bfaot::passes
