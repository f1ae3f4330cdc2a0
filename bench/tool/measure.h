// Builds and runs each contender on a workload, checking every output.
#pragma once

#include "bench/programs/workload.h"
#include "bench/tool/results.h"

#include <llvm/ADT/ArrayRef.h>

#include <atomic>
#include <functional>

namespace bfaot::bench {

struct MeasureOptions {
  unsigned runs = 5;
  /// A contender that is far behind the first is run only once.
  bool sparesSlowRuns = true;
  unsigned builds = 1;
  bool sourceToExit = false;
  double timeoutSeconds = 30;
  double buildTimeoutSeconds = 300;
  const std::atomic<bool>* cancel = nullptr;
  /// Told what is about to be done.
  std::function<void(const std::string&)> onStep = [](const std::string&) {};
};

/// A contender that fails is marked so and left alone; that is no error. Without an expected
/// output, the first run that ends well sets it.
llvm::Expected<ProgramResults> measure(const Workload& workload,
                                       llvm::ArrayRef<Contender> contenders,
                                       const MeasureOptions& options);

} // namespace bfaot::bench
