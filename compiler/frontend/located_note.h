// A second place that an error points at: its likely cause. It is joined to that error.
#pragma once

#include "ir/located_error.h"

namespace bfaot::frontend {

class LocatedNote : public llvm::ErrorInfo<LocatedNote, ir::LocatedError> {
public:
  using ErrorInfo::ErrorInfo;

  // LLVM tells kinds of error apart by the address of a member with this name.
  static inline char ID = 0; // NOLINT
};

} // namespace bfaot::frontend
