// Finds what is legal but hardly meant.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "compiler/frontend/frontend.h"

#include <array>
#include <vector>

namespace bfaot::frontend {

constexpr std::string_view countsWarning = "counts";
constexpr std::string_view endlessLoopWarning = "endless-loop";
constexpr std::string_view eofLoopWarning = "eof-loop";
constexpr std::string_view languageWarning = "language";
constexpr std::string_view noCommandsWarning = "no-commands";
constexpr std::string_view offTapeWarning = "off-tape";
constexpr std::string_view punctuationWarning = "punctuation";
constexpr std::string_view strayWordWarning = "stray-word";
constexpr std::string_view typographyWarning = "typography";
inline constexpr std::array warningNames = {
    countsWarning,  endlessLoopWarning, eofLoopWarning,   languageWarning,  noCommandsWarning,
    offTapeWarning, punctuationWarning, strayWordWarning, typographyWarning};

/// Such a warning is looked for only on request, and at most mostGuesses times.
inline bool isGuess(std::string_view warning) {
  return warning == punctuationWarning;
}
constexpr std::size_t mostGuesses = 1000;

/// In source order. `program` is what parse() made of `source`, before any pass.
std::vector<Diagnostic> findWarnings(const Source& source, const Options& options,
                                     const ir::Program& program, bool withGuesses = false);

/// The loops must be in source order, and none within another.
inline bool isInside(llvm::ArrayRef<ir::Span> loops, ir::Position position) {
  const auto* loop = std::ranges::lower_bound(loops, position, {}, &ir::Span::last);
  return loop != loops.end() && loop->first <= position;
}

} // namespace bfaot::frontend
