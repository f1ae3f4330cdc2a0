// A wrong command line. It has an exit status of its own.
#pragma once

#include <llvm/Support/Error.h>

#include <string>

namespace bfaot::driver {

class UsageError : public llvm::ErrorInfo<UsageError, llvm::StringError> {
public:
  explicit UsageError(const std::string& message)
      : ErrorInfo(message, llvm::inconvertibleErrorCode()) {}

  // LLVM tells kinds of error apart by the address of a member with this name.
  static inline char ID = 0; // NOLINT
};

} // namespace bfaot::driver
