// Terms as SMT-LIB text over bit vectors.
#pragma once

#include "compiler/prove/term.h"

#include <string>

namespace bfaot::prove {

/// Asserts that no condition is zero. Entry N of `atomsOf(conditions)` is named aN, so the same
/// question about other cells has the same text.
std::string smtAssertions(llvm::ArrayRef<Term> conditions);

} // namespace bfaot::prove
