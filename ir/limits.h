// Bounds on valid IR, and a stack that is deep enough for them.
#pragma once

#include "ir/width.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>

namespace bfaot::ir {

/// Beyond what any source reaches, yet all of a program's offsets can be added without overflow.
constexpr Offset maxOffset = Offset{1} << 32;
constexpr std::uint64_t maxTapeSize = std::uint64_t{1} << 40;
constexpr unsigned maxProbes = 64;
/// Passes wrap loops in guards, so IR may nest several times as deep as its source.
constexpr std::size_t maxBlockDepth = 50'000;
/// In the units of Expr::size().
constexpr std::uint32_t maxExprSize = 16'384;

/// Runs `work` on a stack of its own. Whatever handles IR recurses as deep as the IR nests, its
/// destructor included, and the usual stack is too small for the deepest programs.
void runOnLargeStack(llvm::function_ref<void()> work);

/// Whether an access there means that this thread's large stack is used up. Safe in a signal
/// handler.
bool isPastLargeStack(const void* address);

} // namespace bfaot::ir
