// Walks source text a character at a time. What counts as a line or a column is decided here.
#pragma once

#include "compiler/frontend/interpreter_line.h"
#include "ir/span.h"

#include <llvm/Support/ConvertUTF.h>

#include <string_view>

namespace bfaot::frontend {

class Cursor {
public:
  explicit Cursor(std::string_view text) : remaining(text) {}

  /// Starts after the interpreter line of a script.
  static Cursor atProgramStart(std::string_view text) {
    Cursor cursor(text);
    if (startsWithInterpreterLine(text))
      cursor.skipLine();
    return cursor;
  }

  ir::Position position() const { return here; }
  std::string_view rest() const { return remaining; }
  bool atEnd() const { return remaining.empty(); }
  bool atLineEnd() const { return atEnd() || remaining[0] == '\n' || remaining[0] == '\r'; }

  /// A UTF-8 sequence, a CRLF or else a single byte, which keeps columns right in Latin-1 too.
  std::string_view character() const {
    const auto* bytes = reinterpret_cast<const llvm::UTF8*>(remaining.data());
    if (*bytes >= 0x80 && llvm::isLegalUTF8Sequence(bytes, bytes + remaining.size()) != 0)
      return remaining.substr(0, llvm::getNumBytesForUTF8(*bytes));
    return remaining.substr(0, remaining.starts_with("\r\n") ? 2 : 1);
  }

  /// Of character(). A single byte is its own code, as in Latin-1.
  char32_t code() const {
    const auto* bytes = reinterpret_cast<const llvm::UTF8*>(remaining.data());
    llvm::UTF32 result = *bytes;
    if (*bytes >= 0x80 && character().size() > 1)
      llvm::convertUTF8Sequence(&bytes, bytes + remaining.size(), &result, llvm::strictConversion);
    return result;
  }

  /// White space within a line, the no-break and ideographic spaces included.
  bool atBlank() const {
    if (atEnd())
      return false;
    const char32_t blank = code();
    return blank == ' ' || blank == '\t' || blank == '\v' || blank == '\f' || blank == 0xA0 ||
           blank == 0x202F || blank == 0x3000;
  }

  void advance() {
    const auto byte = static_cast<unsigned char>(remaining.front());
    here = atLineEnd() ? ir::Position{here.line + 1, 1} : ir::Position{here.line, here.column + 1};
    remaining.remove_prefix(byte < 0x80 && byte != '\r' ? 1 : character().size());
  }

  /// The bytes must be ASCII, and end no line.
  void skipColumns(std::uint32_t count) {
    here.column += count;
    remaining.remove_prefix(count);
  }

  /// Goes to the start of the next line, or to the end.
  void skipLine() {
    for (const std::uint32_t line = here.line; !atEnd() && here.line == line;)
      advance();
  }

private:
  std::string_view remaining;
  ir::Position here = {1, 1};
};

} // namespace bfaot::frontend
