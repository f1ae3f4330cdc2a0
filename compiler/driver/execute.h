// `--run`: turns this process into the program, straight from memory.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace bfaot::driver {

/// Returns only if that fails. No other thread may be running.
llvm::Error execute(std::string_view image, std::string name);

} // namespace bfaot::driver
