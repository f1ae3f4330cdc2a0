// Repeat counts: `+{1f}`, `31+` or `+31`.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "compiler/frontend/lexer.h"

#include <llvm/ADT/ArrayRef.h>

#include <optional>

namespace bfaot::frontend {

constexpr std::uint64_t maxCount = UINT32_MAX;
/// Of the pointer, between two loops that move it. It keeps offsets within the IR's bound.
constexpr std::int64_t maxCountedDistance = std::int64_t{1} << 30;
/// Each `.` and `,` is a statement, so their counts share this.
constexpr std::uint64_t maxCountedTransfers = 1'000'000;

/// Fails at a count that is malformed or past a limit.
llvm::Error lexCounted(std::string_view text, Counts counts, CommandSink sink);

/// With each count overwritten by its command, so that it passes for no word of a comment.
std::string withoutCounts(std::string_view text, Counts counts);

/// A warning, if the text plainly has other counts than those that it is read with.
std::optional<Diagnostic> findUnreadCounts(std::string_view text, Counts counts,
                                           llvm::ArrayRef<ir::Span> commentLoops = {});

} // namespace bfaot::frontend
