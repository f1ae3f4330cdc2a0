// Links in process, with lld, so that users need no C toolchain.
#pragma once

#include "compiler/backend/target.h"

#include <llvm/Support/Error.h>

#include <string>

namespace bfaot::backend {

/// The bytes of a standalone program: the objects and the embedded runtime.
llvm::Expected<std::string> linkExecutable(const Target& target,
                                           llvm::ArrayRef<std::string> objects, bool keepSymbols);

/// The same for a Linux program that first catches up with the run that runtime/run/record.h
/// describes.
llvm::Expected<std::string> linkReplay(const Target& target, llvm::ArrayRef<std::string> objects,
                                       std::string_view record);

/// lld cannot make one COFF object of several.
inline bool canMergeObjects(const Target& target) {
  return target.format != ObjectFormat::Coff;
}

/// The bytes of one object that holds all the given ones.
llvm::Expected<std::string> mergeObjects(const Target& target, llvm::ArrayRef<std::string> objects);

/// The same ELF object with its hidden symbols local, so that they clash with no other object's.
llvm::Expected<std::string> localizeHidden(llvm::StringRef object);

} // namespace bfaot::backend
