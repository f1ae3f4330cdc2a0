// What follows from the name of the source.
#pragma once

#include "compiler/driver/options.h"

#include <llvm/ADT/StringRef.h>

namespace bfaot::driver {

frontend::Language languageOf(llvm::StringRef input);
frontend::Counts countsOf(llvm::StringRef input);
std::string defaultOutputPath(llvm::StringRef input, Emit emit, const backend::Target& target);

} // namespace bfaot::driver
