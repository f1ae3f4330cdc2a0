// Writes what the user names as an output: a file, a link, a device, a FIFO or an open descriptor.
// The path `-` is standard output.
#pragma once

#include <llvm/Support/Error.h>

#include <string>
#include <string_view>

namespace bfaot::os {

/// Fails, before any work is spent, if the output cannot be written.
llvm::Error checkWritable(const std::string& output);

/// A file ends up with all of the bytes or stays as it was, also on an interrupt. One that cannot
/// be replaced, as a mount point cannot, is overwritten once there is room for the bytes.
llvm::Error writeOutput(const std::string& output, std::string_view bytes, bool executable = false);

/// Whether both lead to one regular file. As an input, `-` is standard input.
bool wouldOverwrite(const std::string& output, const std::string& input);

/// Also true of /dev/stdout and its like.
bool isStandardOutput(const std::string& output);

} // namespace bfaot::os
