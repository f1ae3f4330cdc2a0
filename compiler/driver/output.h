// Delivers the result: to a file in one step, to a stream, or by running it.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace bfaot::driver {

/// Fails, before any work is spent, if `output` is the source itself or cannot be written.
llvm::Error checkOutput(const std::string& output, const std::string& input);

/// A file ends up with all of the bytes or stays as it was, also on an interrupt.
llvm::Error writeOutput(const std::string& output, std::string_view bytes, bool executable);

/// Turns this process into the program, straight from memory. Returns only if that fails.
llvm::Error execute(std::string_view image, std::string name);

/// Carries on after short writes, EINTR and a non-blocking descriptor that is full.
std::error_code writeAll(int descriptor, std::string_view bytes);

} // namespace bfaot::driver
