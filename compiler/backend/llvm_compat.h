// Everything that differs between the supported versions of LLVM.
#pragma once

#include <llvm/Config/llvm-config.h>
#include <llvm/TargetParser/Triple.h>

namespace bfaot::backend {

/// A triple in the form that modules and the target registry take.
inline auto tripleArgument(llvm::StringRef triple) {
#if LLVM_VERSION_MAJOR >= 22
  return llvm::Triple(triple);
#else
  return triple.str();
#endif
}

} // namespace bfaot::backend
