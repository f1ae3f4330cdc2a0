// The cells that some code touches, where its scratch cells start as its guards expect.
#pragma once

#include "passes/analysis/abstract_tape.h"

namespace bfaot::passes {

/// Offsets are from the pointer at the start.
struct Footprint {
  /// What the code's cells are taken to hold at the start, beyond what was known.
  std::map<ir::Offset, ir::Value> guesses;
  Lanes read;
  Lanes stored;
  /// The pointer ends here on every path, with these facts.
  ir::Offset shift;
  Facts atEnd;
};

/// Fails for code whose pointer may end in more places than one. A jump out of the code is no end.
std::optional<Footprint> footprintOf(ir::Block code, const std::map<ir::Offset, ir::Value>& known,
                                     const ir::Program& program,
                                     llvm::ArrayRef<RoutineSummary> routines);

} // namespace bfaot::passes
