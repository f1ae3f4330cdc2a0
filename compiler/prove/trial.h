// Runs of the IR's interpreter, and how two of them differ.
#pragma once

#include "compiler/prove/solver.h"
#include "ir/stepper.h"

namespace bfaot::prove {

struct Trial {
  /// As in "faults at 3:4". Empty if the run was cut short.
  std::string ending;
  std::string output;
  /// These two count from the origin, and are there only if the program has come to its end.
  std::optional<Offset> pointer = std::nullopt;
  Cells cells = {};
};

/// Takes up to `limit` of the `steps`.
Trial runTrial(const ir::Program& program, std::string_view input, Offset origin,
               std::uint64_t limit, std::uint64_t& steps);

/// The cells that are not zero, seen from `origin`.
Cells cellsOf(const ir::Stepper& run, Offset origin);

std::string contrast(std::string_view before, std::string_view after);

/// What is sure to differ between the run before a pass and the one after it, or nothing.
std::string differenceBetween(Trial before, Trial after, bool comparesTapes);

} // namespace bfaot::prove
