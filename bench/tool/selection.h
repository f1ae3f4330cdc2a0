// The workloads that the options ask for: given, built in, or generated.
#pragma once

#include "bench/system/files.h"
#include "bench/tool/options.h"

namespace bfaot::bench {

/// Workload::set of the compile-time benchmark's own programs.
constexpr const char* generatedSet = "generated";

/// Programs that are in no file yet are written to the folder.
llvm::Expected<std::vector<Workload>> selectWorkloads(const Options& options,
                                                      const ScratchFolder& folder);

} // namespace bfaot::bench
