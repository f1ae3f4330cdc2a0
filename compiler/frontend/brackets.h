// Checks that loops close and do not nest too deep. That is all the grammar there is.
#pragma once

#include "compiler/frontend/lexer.h"

#include <cstddef>

namespace bfaot::frontend {

constexpr std::size_t maxLoopDepth = 10'000;

/// Runs before any IR is built, so that a bad file is refused quickly and in little memory. Also
/// passes on the lexer's own errors.
llvm::Error checkBrackets(std::string_view text, Lexer lexer);

} // namespace bfaot::frontend
