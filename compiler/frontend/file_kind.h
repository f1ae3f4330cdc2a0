// Nearly any file is valid Brainfuck. This recognizes those that are something else.
#pragma once

#include "compiler/frontend/diagnostics.h"

#include <optional>

namespace bfaot::frontend {

/// A warning, if the text is in another language or is a document, an archive or other binary data.
std::optional<Diagnostic> findOtherKindOfFile(std::string_view name, std::string_view text);

/// Whether the text has commands that prose would not.
bool looksLikeBrainfuck(std::string_view text);

/// Where the first thing that is no white space stands.
std::optional<ir::Position> findText(Cursor cursor);

} // namespace bfaot::frontend
