// Parses the lines of IR text that come before its statements.
#pragma once

#include "ir/program.h"
#include "ir/text/scanner.h"

namespace bfaot::ir {

/// Fills in all of the program but its body. Returns the version of the text.
std::uint32_t readHeader(Scanner& in, Program& program);

} // namespace bfaot::ir
