// How a user makes a program of the compiler's other outputs.
#pragma once

#include "compiler/driver/options.h"

namespace bfaot::driver {

/// The library that an object for the target needs, in this installation or build folder.
std::string runtimeLibraryPath(const backend::Target& target);

/// The comment that LLVM IR starts with. It names files as they are without `-o`, so that the
/// output does not depend on where it goes.
std::string linkingComment(const Options& options);

} // namespace bfaot::driver
