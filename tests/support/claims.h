// Holds what the abstract interpreter claims against a real run.
#pragma once

#include "ir/program.h"

#include <string>

namespace bfaot::test {

struct ClaimCheck {
  /// The first claim that the run contradicts, or nothing.
  std::string problem;
  /// Statements that ran with the pointer's position unknown, and yet with blank lanes claimed.
  std::uint64_t withLanes = 0;
};

/// Before each statement that it runs, the pointer and every cell must be as claimed there.
ClaimCheck checkClaims(ir::Program program, std::string_view input, std::uint64_t steps);

} // namespace bfaot::test
