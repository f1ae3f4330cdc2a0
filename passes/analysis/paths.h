// Follows the paths through code in which the pointer splits up and meets again.
//
// In `+<[>-]>[->+>]` the pointer is at one of two cells after the first loop, and at one after the
// second, provided that some scratch cells are zero. The follower guesses such cells. Its result
// states the guesses and is exact whenever they hold, so a bad guess costs speed only.
#pragma once

#include "passes/analysis/summary.h"

namespace bfaot::passes {

/// What some code does when its cells start as assumed and its condition holds.
struct GuardedSummary {
  std::map<ir::Offset, ir::Value> assumed;
  /// 0 or 1.
  ir::Expr condition;
  /// Mentions no assumed cell, and lists one only if the code changes it.
  Summary cells;
};

/// The paths through one trip, whose tested cell is not zero, that leave the pointer where it was.
/// Paths that meet input, output or a loop of unknown length are left out.
std::optional<GuardedSummary> followTrip(const ir::Loop& loop, ir::Width width);

} // namespace bfaot::passes
