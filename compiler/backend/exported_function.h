// A program as a function that other programs call.
#pragma once

#include "compiler/backend/target.h"

#include <llvm/ADT/StringRef.h>

#include <memory>
#include <string>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace bfaot::backend {

std::string headerFor(llvm::StringRef name);

/// The module holds the whole program. Adds what it needs of runtime/function.c, and leaves `name`
/// as the only symbol that others see.
void exportAs(llvm::StringRef name, llvm::Module& module, const Target& target);

/// The same for a program in many modules, with the runtime as one more. What they define for each
/// other is hidden, and becomes local when their objects are merged.
void exportPartOf(llvm::StringRef name, llvm::Module& module, const Target& target);
std::unique_ptr<llvm::Module> exportedRuntime(llvm::StringRef name, llvm::LLVMContext& context,
                                              const Target& target);

} // namespace bfaot::backend
