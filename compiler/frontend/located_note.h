// A second place that an error points at: its likely cause. It is joined to that error.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "ir/located_error.h"

#include <optional>

namespace bfaot::frontend {

class LocatedNote : public llvm::ErrorInfo<LocatedNote, ir::LocatedError> {
public:
  using ErrorInfo::ErrorInfo;

  // LLVM tells kinds of error apart by the address of a member with this name.
  static inline char ID = 0; // NOLINT
};

inline llvm::Error withCause(llvm::Error error, const std::optional<Diagnostic>& cause) {
  if (!cause)
    return error;
  return llvm::joinErrors(std::move(error),
                          llvm::make_error<LocatedNote>(cause->position, cause->text, cause->hint));
}

} // namespace bfaot::frontend
