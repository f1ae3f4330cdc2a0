// The first line of a script. It needs no library, so bfaot-bench skips the very same line.
#pragma once

#include <string_view>

namespace bfaot::frontend {

/// `#!`, any blanks, then the `/` or `.` that begins a path.
inline bool startsWithInterpreterLine(std::string_view text) {
  if (!text.starts_with("#!"))
    return false;
  const std::size_t path = text.find_first_not_of(" \t", 2);
  return path != std::string_view::npos && (text[path] == '/' || text[path] == '.');
}

} // namespace bfaot::frontend
