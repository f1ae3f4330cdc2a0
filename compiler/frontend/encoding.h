// From the bytes of a file to text, so that the rest of the compiler sees one kind.
#pragma once

#include <string>

namespace bfaot::frontend {

/// Drops a byte-order mark, and turns UTF-16 and UTF-32, marked or not, into UTF-8. Any other bytes
/// stay as they were saved.
std::string decode(std::string bytes);

} // namespace bfaot::frontend
