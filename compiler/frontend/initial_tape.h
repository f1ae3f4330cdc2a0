// Compilers store a program's data with a run of `+` for each byte. Megabytes of that are read as
// data, and not as millions of statements.
#pragma once

#include "compiler/frontend/lexer.h"
#include "ir/program.h"

namespace bfaot::frontend {

struct InitialTape {
  /// Does what the source's first commands do.
  ir::Block code;
  /// How many those are. None of them faults.
  std::uint64_t commands = 0;
};

/// Empty unless the source starts with more than `leastRuns` of moves, additions and `[-]`.
InitialTape findInitialTape(Lexer lexer, const ir::Machine& machine, std::uint64_t leastRuns);

} // namespace bfaot::frontend
