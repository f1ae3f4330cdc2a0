// A program as a function that other programs call.
#pragma once

#include "compiler/backend/target.h"

#include <llvm/Support/Error.h>

#include <string>

namespace llvm {
class Module;
} // namespace llvm

namespace bfaot::backend {

/// Fails unless both C and C++ can declare a function of this name beside the object's own needs.
llvm::Error checkExportName(llvm::StringRef name);

std::string headerFor(llvm::StringRef name);

/// The module holds the whole program. Adds what it needs of runtime/function.c, and leaves `name`
/// as the only symbol that others see.
void exportAs(llvm::StringRef name, llvm::Module& module, const Target& target);

} // namespace bfaot::backend
