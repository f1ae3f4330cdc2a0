// Counting blames a missing bracket on the outermost loop. The layout may know better.
#pragma once

#include "compiler/frontend/lexer.h"

#include <optional>

namespace bfaot::frontend {

/// The bracket without which the others pair up as lines and indentation suggest, unless that is
/// `unmatched` itself.
std::optional<ir::Position> findBracketByLayout(std::string_view text, Lexer lexer,
                                                const Command& unmatched);

} // namespace bfaot::frontend
