// Runs of the IR's interpreter, and how two of them differ.
#pragma once

#include "compiler/prove/path.h"
#include "ir/stepper.h"

namespace bfaot::prove {

struct Trial {
  /// Running if it was cut short, or is endless.
  ir::Stepper::Status status;
  /// It came back to a state that it had been in, with no input or output in between.
  bool isEndless;
  std::string output;
  ir::Position fault;
  Offset pointer;
  /// Those that are not zero, seen from where the pointer began.
  Cells cells;
  std::uint64_t steps;
};

Trial runTrial(const ir::Program& program, std::string_view input, Offset origin,
               std::uint64_t steps);

/// The cells that are not zero, seen from `origin`.
Cells cellsOf(const ir::Stepper& run, Offset origin);

std::string contrast(std::string_view before, std::string_view after);

/// What is sure to differ between the run before a pass and the one after it, or nothing.
std::string differenceBetween(const Trial& before, const Trial& after, bool comparesTapes);

} // namespace bfaot::prove
