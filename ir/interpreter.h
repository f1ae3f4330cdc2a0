// Runs IR within a budget of steps.
#pragma once

#include "ir/program.h"

#include <string>
#include <string_view>

namespace bfaot::ir {

enum class Ending : std::uint8_t { Finished, OutOfSteps, OffTape, Overflow, BadInput };

struct Execution {
  Ending ending = Ending::Finished;
  std::string output;
  /// The command at fault, when one ended the run.
  Position fault;
};

/// Dump, Tally and the Machine's limits do nothing here. Straying millions of cells away counts as
/// OutOfSteps.
Execution interpret(const Program& program, std::string_view input, std::uint64_t steps);

} // namespace bfaot::ir
