// From arguments to options.
#pragma once

#include "compiler/driver/options.h"

#include <llvm/Support/Error.h>

#include <variant>

namespace bfaot::driver {

/// The answer to `--help`, `--version` or `--list-passes`.
struct Information {
  std::string text;
};

using Request = std::variant<Options, Information>;

/// `arguments` does not hold the program's name. Fails with a UsageError.
llvm::Expected<Request> parseCommandLine(llvm::ArrayRef<std::string> arguments);

} // namespace bfaot::driver
