// The runtime of each target, carried inside the compiler.
#pragma once

#include "compiler/backend/target.h"

namespace bfaot::backend {

/// The bytes of a static library.
std::string_view embeddedRuntime(const Target& target);
/// The bitcode that an exported function has in its place.
std::string_view embeddedFunctionRuntime(const Target& target);

} // namespace bfaot::backend
