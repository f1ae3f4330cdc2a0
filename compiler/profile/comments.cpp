#include "compiler/profile/comments.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

namespace bfaot::profile {
namespace {

constexpr std::size_t mostCharacters = 72;

bool hasWord(std::string_view text) {
  return llvm::any_of(text, [](char byte) { return llvm::isAlpha(byte) || !llvm::isASCII(byte); });
}

std::string shown(std::string_view comment) {
  std::string text;
  frontend::Cursor cursor(comment);
  for (std::size_t count = 0; !cursor.atEnd() && count < mostCharacters;
       cursor.advance(), ++count) {
    const auto code = static_cast<int>(cursor.code());
    const bool isSafe =
        llvm::sys::unicode::isPrintable(code) && !llvm::sys::unicode::isFormatting(code);
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
    char* end = bytes.data();
    llvm::ConvertCodePointToUTF8(isSafe ? code : ' ', end);
    text.append(bytes.data(), end);
  }
  return cursor.atEnd() ? text : text + "\u2026";
}

} // namespace

void Comments::readUpTo(ir::Position end) {
  while (!cursor.atEnd() && cursor.position() < end) {
    const std::string_view rest = cursor.rest();
    const std::uint32_t line = cursor.position().line;
    while (!cursor.atLineEnd() && cursor.position() < end)
      cursor.advance();
    if (const auto text = rest.substr(0, rest.size() - cursor.rest().size()); hasWord(text)) {
      latest = {llvm::StringRef(text).trim(), line == lineOfCode ? line : 0};
      std::fill_n(ofLoops.rbegin(), std::exchange(waiting, 0), latest.text);
    }
    if (!cursor.atEnd() && cursor.position() < end) {
      cursor.advance();
      waiting = 0;
    }
  }
}

void Comments::see(const frontend::Command& command) {
  if (command.symbol == '#')
    return;
  readUpTo(command.span.first);
  while (!cursor.atEnd() && cursor.position() <= command.span.last)
    cursor.advance();
  lineOfCode = command.span.last.line;
  if (command.symbol != '[')
    return;
  ofLoops.push_back(latest.text);
  if (latest.text.empty() || (latest.besideLine != 0 && latest.besideLine < lineOfCode))
    ++waiting;
}

std::vector<std::string> Comments::finish() {
  readUpTo({lineOfCode + 1, 1});
  std::vector<std::string> texts;
  texts.reserve(ofLoops.size());
  for (const std::string_view comment : ofLoops)
    texts.push_back(shown(comment));
  return texts;
}

} // namespace bfaot::profile
