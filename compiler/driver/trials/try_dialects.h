// `--try-dialects`: compiles and runs a program in the usual dialects, to find its own.
#pragma once

#include "compiler/driver/messages.h"

namespace bfaot::driver {

/// Returns the report. A width or a rule that the options give is the only one tried.
llvm::Expected<std::string> tryDialects(const Options& options, const frontend::Source& source,
                                        Messages& messages, Console& console);

} // namespace bfaot::driver
