// One word too many or too few shifts every later pair, so its effect shows far from it, or not at
// all. This finds the word.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "compiler/frontend/ook/reading.h"

namespace bfaot::frontend::ook {

/// For a program with no error: warnings for words that belong to a comment, and for damaged ones.
std::vector<Diagnostic> findSuspects(const Reading& reading);

/// For a program with an error: the first suspect, or else a weaker guess.
std::optional<Diagnostic> findLikelyCause(const Reading& reading);

} // namespace bfaot::frontend::ook
