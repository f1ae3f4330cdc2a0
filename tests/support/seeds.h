// The seeds of a test on generated programs.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>

namespace bfaot::test {

/// Runs the seeds below `quickCount`, or with BFAOT_SEEDS=FIRST-END those from FIRST up to END.
/// Stops at the first failure, since shrinking takes a while.
void forEachSeed(std::uint64_t quickCount, llvm::function_ref<void(std::uint64_t)> test);

} // namespace bfaot::test
