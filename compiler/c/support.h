// The part of the C output that is written by hand: the tape, input and output, and faults.
#pragma once

#include "ir/program.h"

namespace bfaot::c {

/// The whole file. `code` defines `cell* run(cell* p)`, and gets only the helpers that it names.
std::string withSupport(const ir::Program& program, const std::string& code);

/// As adjacent string literals, each on a line that starts with `indent`, but for the first.
std::string quoted(std::string_view bytes, std::string_view indent);

} // namespace bfaot::c
