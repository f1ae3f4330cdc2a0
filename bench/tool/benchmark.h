// One whole benchmark run, from options to results.
#pragma once

#include "bench/tool/options.h"

namespace bfaot::bench {

/// Shows its progress on standard error. Once cancelled, it returns the programs that it finished.
llvm::Expected<Results> runBenchmark(const Options& options, const std::atomic<bool>& cancel);

} // namespace bfaot::bench
