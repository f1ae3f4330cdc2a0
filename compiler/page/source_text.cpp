#include "compiler/page/source_text.h"

#include "compiler/frontend/cursor.h"
#include "compiler/frontend/lexer.h"
#include "compiler/page/listing.h"

#include <fmt/core.h>

namespace bfaot::page {
namespace {

/// In a narrow pane, much more would be taller than browsers allow.
constexpr std::size_t mostBytes = 20'000'000;
/// People write shorter runs by hand, and count them by eye.
constexpr std::size_t shortestFolded = 24;

} // namespace

llvm::json::Object sourceToJson(std::string_view source) {
  std::string text;
  frontend::Cursor cursor(source);
  while (!cursor.atEnd() && text.size() < mostBytes &&
         cursor.position().line <= Listing::mostLinesOfPane) {
    const std::string_view rest = cursor.rest();
    if (frontend::formsRuns(rest[0])) {
      const std::size_t run = std::min(rest.find_first_not_of(rest[0]), rest.size());
      text += run < shortestFolded ? rest.substr(0, run) : fmt::format("{}\r{}\r", rest[0], run);
      cursor.skipColumns(static_cast<std::uint32_t>(run));
      continue;
    }
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
    char* end = bytes.data();
    llvm::ConvertCodePointToUTF8(cursor.atLineEnd() ? '\n' : cursor.code(), end);
    text.append(bytes.data(), end);
    cursor.advance();
  }
  return llvm::json::Object{{"text", std::move(text)}, {"bytesLeftOut", cursor.rest().size()}};
}

} // namespace bfaot::page
