// Finds what is legal but hardly meant.
#pragma once

#include "compiler/frontend/diagnostics.h"
#include "compiler/frontend/frontend.h"

#include <array>
#include <vector>

namespace bfaot::frontend {

constexpr std::string_view endlessLoopWarning = "endless-loop";
constexpr std::string_view eofLoopWarning = "eof-loop";
constexpr std::string_view languageWarning = "language";
constexpr std::string_view noCommandsWarning = "no-commands";
constexpr std::string_view offTapeWarning = "off-tape";
constexpr std::string_view strayWordWarning = "stray-word";
constexpr std::string_view typographyWarning = "typography";
inline constexpr std::array warningNames = {endlessLoopWarning, eofLoopWarning, languageWarning,
                                            noCommandsWarning,  offTapeWarning, strayWordWarning,
                                            typographyWarning};

/// In source order. `program` is what parse() made of `source`, before any pass.
std::vector<Diagnostic> findWarnings(const Source& source, Language language,
                                     const ir::Program& program, bool isRespelled = false);

} // namespace bfaot::frontend
