// From commands to IR. A large source is read several times, so that what it repeats is built once.
#pragma once

#include "compiler/frontend/frontend.h"
#include "compiler/frontend/lexer.h"

namespace bfaot::frontend {

/// The brackets must match. Fails only if the program is too large.
llvm::Expected<ir::Program> lowerCommands(Lexer lexer, const Options& options);

} // namespace bfaot::frontend
