// An error at a place in a text, be it a source file or IR.
#pragma once

#include "ir/span.h"

#include <llvm/Support/Error.h>

#include <string>

namespace bfaot::ir {

class LocatedError : public llvm::ErrorInfo<LocatedError> {
public:
  LocatedError(Position position, std::string text, std::string hint = {})
      : position(position), text(std::move(text)), hint(std::move(hint)) {}

  void log(llvm::raw_ostream& out) const override {
    out << position.line << ':' << position.column << ": " << text;
  }
  std::error_code convertToErrorCode() const override { return llvm::inconvertibleErrorCode(); }

  // LLVM tells kinds of error apart by the address of a member with this name.
  static inline char ID = 0; // NOLINT

  Position position;
  std::string text;
  /// What the user might do about it. May be empty.
  std::string hint;
};

} // namespace bfaot::ir
