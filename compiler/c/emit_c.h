// A program as one C11 file that needs only the standard library.
#pragma once

#include "ir/program.h"

namespace bfaot::c {

/// The program must have no profile and no raw keys.
std::string emit(const ir::Program& program);

} // namespace bfaot::c
