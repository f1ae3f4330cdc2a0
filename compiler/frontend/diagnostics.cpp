// Formats diagnostics.
#include "compiler/frontend/diagnostics.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

#include <array>

namespace bfaot::frontend {
namespace {

/// A long line is cut to this many characters, with the caret in the middle.
constexpr std::uint32_t windowLength = 72;
/// It is not made of commands, as three full stops would be.
constexpr std::string_view cutMark = "\u2026";

// Styles are ANSI "select graphic rendition" codes.
constexpr std::string_view bold = "1";
constexpr std::string_view green = "1;32";

struct Label {
  std::string_view text;
  std::string_view style;
};

/// In the order of Severity.
constexpr std::array<Label, 4> labels = {
    {{"error", "1;31"}, {"warning", "1;35"}, {"remark", "1;34"}, {"note", "1;36"}}};

struct Glyph {
  std::string text;
  std::size_t columns;
};

Glyph glyphFor(std::string_view character) {
  const auto* bytes = reinterpret_cast<const llvm::UTF8*>(character.data());
  if (character == "\t")
    return {" ", 1};
  if (character.size() == 1 && llvm::isPrint(character.front()))
    return {std::string(character), 1};
  std::string spelled;
  llvm::UTF32 code = 0;
  if (*bytes >= 0x80 && llvm::convertUTF8Sequence(&bytes, bytes + character.size(), &code,
                                                  llvm::strictConversion) == llvm::conversionOK) {
    const int columns = llvm::sys::unicode::columnWidthUTF8(character);
    if (columns >= 0 && !llvm::sys::unicode::isFormatting(static_cast<int>(code)))
      return {std::string(character), static_cast<std::size_t>(columns)};
    spelled = fmt::format("<U+{:04X}>", code);
  } else {
    for (const char byte : character)
      spelled += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
  }
  return {spelled, spelled.size()};
}

std::string printable(std::string_view text) {
  std::string result;
  for (Cursor cursor(text); !cursor.atEnd(); cursor.advance())
    result += glyphFor(cursor.character()).text;
  return result;
}

} // namespace

std::string_view nameOf(Severity severity) {
  return labels[static_cast<std::size_t>(severity)].text;
}

std::string DiagnosticFormatter::headline(std::string_view origin,
                                          const Diagnostic& diagnostic) const {
  std::string place = printable(origin) + ':';
  if (diagnostic.position.line != 0)
    place += fmt::format("{}:{}:", diagnostic.position.line, diagnostic.position.column);
  const Label& label = labels[static_cast<std::size_t>(diagnostic.severity)];
  return fmt::format("{} {} {}{}\n", paint(place, bold),
                     paint(fmt::format("{}:", label.text), label.style), printable(diagnostic.text),
                     diagnostic.name.empty() ? "" : fmt::format(" [{}]", diagnostic.name));
}

std::string DiagnosticFormatter::withExcerpt(const Diagnostic& diagnostic) {
  std::string text = headline(source.name, diagnostic) + excerpt(diagnostic.position);
  if (!diagnostic.hint.empty())
    text += fmt::format("  {} {}\n", paint("hint:", green), printable(diagnostic.hint));
  return text;
}

std::string DiagnosticFormatter::paint(std::string_view text, std::string_view style) const {
  return color ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::string DiagnosticFormatter::excerpt(ir::Position position) {
  if (lineStart.position().line > position.line)
    lineStart = Cursor(source.text);
  while (lineStart.position().line < position.line && !lineStart.atEnd())
    lineStart.skipLine();

  Cursor cursor = lineStart;
  const auto advanceTo = [&](std::uint32_t column) {
    while (!cursor.atLineEnd() && cursor.position().column < column)
      cursor.advance();
  };
  advanceTo(position.column + windowLength / 2);
  const std::uint32_t first = std::max(cursor.position().column, windowLength + 1) - windowLength;
  cursor = lineStart;
  advanceTo(first);

  std::string line(first > 1 ? cutMark : "");
  std::size_t indent = first > 1 ? 1 : 0;
  for (; !cursor.atLineEnd() && cursor.position().column < first + windowLength; cursor.advance()) {
    const Glyph glyph = glyphFor(cursor.character());
    line += glyph.text;
    if (cursor.position().column < position.column)
      indent += glyph.columns;
  }
  if (!cursor.atLineEnd())
    line += cutMark;
  return fmt::format("  {}\n  {:{}}{}\n", line, "", indent, paint("^", green));
}

} // namespace bfaot::frontend
