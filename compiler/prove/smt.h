// Terms as SMT-LIB text over bit vectors.
#pragma once

#include "compiler/prove/term.h"

#include <string>

namespace bfaot::prove {

/// In outline, all that is said of a quotient is when it is zero. That allows more tapes, and
/// spares Z3 a divider.
enum class Division : std::uint8_t { Exact, Outline };

/// Asserts that no condition is zero. Entry N of `atomsOf(conditions)` is named aN, so the same
/// question about other cells has the same text.
std::string smtAssertions(llvm::ArrayRef<Term> conditions, Division division);

} // namespace bfaot::prove
