// Messages as a SARIF 2.1.0 log, for editors and other programs.
#pragma once

#include "compiler/frontend/diagnostics.h"

#include <llvm/ADT/ArrayRef.h>

namespace bfaot::frontend {

struct LoggedDiagnostic {
  /// Empty if it is about no file.
  std::string file;
  Diagnostic diagnostic;
};

/// A note with a position belongs to the message before it. `reports` is any other text.
std::string toSarif(llvm::ArrayRef<LoggedDiagnostic> messages, std::string_view reports,
                    int exitStatus);

} // namespace bfaot::frontend
