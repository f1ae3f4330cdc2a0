// The punctuation of a comment, where it is a command.
#pragma once

#include "compiler/frontend/diagnostics.h"

#include <llvm/ADT/ArrayRef.h>

#include <vector>

namespace bfaot::frontend {

/// A guess: one warning for each such character outside the loops, which must be in source order.
std::vector<Diagnostic> findPunctuation(std::string_view text,
                                        llvm::ArrayRef<ir::Span> commentLoops);

} // namespace bfaot::frontend
