// Partial evaluation from the blank tape, with the pointer as a number and a range for each cell.
//
// A test that the ranges leave open stays, and each arm goes on by itself until the pointers agree.
// A loop whose trips come back stays too, under ranges that a trip does not leave, so by induction
// they hold on every trip. Ranges hold at every width.
//
// It guesses that a scan stops at a cell which may be its target, that a walk stops where all scans
// have, and that a flag which was always raised still is. A guard tests each guess.
#pragma once

#include "ir/program.h"

#include <set>

namespace bfaot::passes {

/// The start of a program, on fixed cells.
struct Specialized {
  ir::Block code;
  /// How many statements it stands for.
  std::size_t length = 0;
  /// The long walks that have been unrolled within a loop that stays.
  std::set<ir::Position> walks;
  /// Where a guess fails, the code jumps to an index of this. The run must then go on at that
  /// statement of the program.
  std::vector<const ir::Stmt*> exits;
};

/// Goes as far as the last statement in which it finds such a walk.
Specialized specialize(const ir::Program& program);

} // namespace bfaot::passes
