// The warnings that come from following the program: loops that cannot end, and cells off the tape.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "ir/program.h"

#include <vector>

namespace bfaot::frontend {

struct FlowFindings {
  std::vector<Diagnostic> warnings;
  /// Loops that are never entered, in source order. Nothing in them is warned about.
  std::vector<ir::Span> commentLoops;
};

/// Whether there are letters in that part of the source.
using WordTest = llvm::function_ref<bool(ir::Span)>;

/// Takes IR as the front end builds it. Visits each statement once, and says only what is certain.
FlowFindings followFlow(const ir::Program& program, WordTest holdsWords);

} // namespace bfaot::frontend
