// What a program may have to keep besides its output, and which passes cannot keep it.
//
// Checks are kept by every pass: the executor gathers them into its guard. The rest is declared for
// each pass in passes.def, and the pipeline leaves a pass out where it would lose any.
#pragma once

#include "ir/program.h"

namespace bfaot::passes {

enum Instrumentation : std::uint8_t {
  Nothing = 0,
  /// A step limit counts trips. A pass may save some, but must neither add any nor hide a loop.
  Steps = 1,
  /// A profile has the entries and trips of each loop of the source.
  Counts = 2,
  /// A ring moves its cells as it turns.
  Turns = 4,
};

inline unsigned instrumentationOf(const ir::Program& program) {
  return (program.machine.maxSteps ? Steps : Nothing) | (program.profiledLoops ? Counts : Nothing) |
         (program.machine.ringSize ? Turns : Nothing);
}

} // namespace bfaot::passes
