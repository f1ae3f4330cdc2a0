// A program as a function that other programs call.
#pragma once

#include "compiler/backend/target.h"

#include <llvm/ADT/StringRef.h>

#include <string>

namespace llvm {
class Module;
} // namespace llvm

namespace bfaot::backend {

std::string headerFor(llvm::StringRef name);

/// The module holds the whole program. Adds what it needs of runtime/function.c, and leaves `name`
/// as the only symbol that others see.
void exportAs(llvm::StringRef name, llvm::Module& module, const Target& target);

} // namespace bfaot::backend
