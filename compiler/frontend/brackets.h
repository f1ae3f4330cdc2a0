// Checks that loops close and do not nest too deep. That is all the grammar there is.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "compiler/frontend/lexer.h"

#include <cstddef>
#include <optional>

namespace bfaot::frontend {

constexpr std::size_t maxLoopDepth = 10'000;

/// As the source spells them.
struct Brackets {
  std::string open;
  std::string close;
};

/// Runs before any IR is built, so that a bad file is refused quickly and in little memory. Also
/// passes on the lexer's own errors. `findCause` is asked about any error, and `hint` only about an
/// unmatched bracket. Without a cause, the layout of `text` may suggest one.
llvm::Error checkBrackets(std::string_view text, Lexer lexer, const Brackets& brackets,
                          llvm::function_ref<std::optional<Diagnostic>()> findCause = {},
                          llvm::function_ref<std::string()> hint = {});

/// In Shift-JIS and GBK, the second byte of a character can be that of a bracket. Empty if none is.
std::string trailByteHint(std::string_view text);

} // namespace bfaot::frontend
