// The commands that build and run a workload for each kind of contender.
#pragma once

#include "bench/programs/workload.h"
#include "bench/tool/results.h"

#include <string_view>

namespace bfaot::bench {

using Arguments = std::vector<std::string>;

/// Replaces {source}, {exe}, {bits} and {eof}, and picks from {bits:A|B|C|D} and {eof:A|B|C}.
/// Other braces are the shell's.
std::string expandTemplate(std::string_view pattern, const Workload& workload,
                           const std::string& executable);

/// The textbook translation to C: one statement a command.
std::string translateToC(std::string_view source, const Workload& workload);

/// None for a rival with no build step. For the baseline, this writes the C beside the executable.
llvm::Expected<Arguments> prepareBuild(const Contender& contender, const Workload& workload,
                                       const std::string& executable);

/// Has a contender that is bfaot compile the workload and run it.
Arguments compileAndRunCommand(const Contender& contender, const Workload& workload);

Arguments runCommand(const Contender& contender, const Workload& workload,
                     const std::string& executable);

} // namespace bfaot::bench
