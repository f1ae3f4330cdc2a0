// Which names an exported function may have.
#pragma once

#include <llvm/Support/Error.h>

namespace bfaot::backend {

/// Fails unless both C and C++ can declare a function of this name, and linking it replaces none of
/// the C library's.
llvm::Error checkExportName(llvm::StringRef name);

} // namespace bfaot::backend
