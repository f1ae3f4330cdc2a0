// Names come from files and from the command line, and may be any bytes. These keep them text.
#pragma once

#include <string>
#include <string_view>

namespace bfaot::bench {

/// Valid UTF-8 on one line: control characters and stray bytes are spelled out, as `\x1b`.
std::string printable(std::string_view text);
std::string escapeMarkdown(std::string_view text);
std::string escapeXml(std::string_view text);

/// Standard error may be closed, or a terminal that has hung up. That is no reason to stop.
void printToStandardError(std::string_view text);

} // namespace bfaot::bench
