// The lexers for Brainfuck and Ook!.
#include "compiler/frontend/lexer.h"

#include "compiler/frontend/cursor.h"
#include "ir/located_error.h"

#include <array>
#include <optional>

namespace bfaot::frontend {
namespace {

constexpr std::string_view ookStem = "Ook";
constexpr std::string_view ookMarks = ".?!";
/// Indexed by the marks of the first word and of the second. `Ook? Ook?` means nothing.
constexpr std::array<std::array<char, 3>, 3> ookCommands = {{
    {'+', '>', ','},
    {'<', 0, ']'},
    {'.', '[', '-'},
}};

struct OokWord {
  std::size_t mark;
  ir::Span span;
};

std::optional<OokWord> ookWordAt(const Cursor& cursor) {
  const std::string_view text = cursor.rest();
  if (text.size() <= ookStem.size() || !text.starts_with(ookStem))
    return std::nullopt;
  const std::size_t mark = ookMarks.find(text[ookStem.size()]);
  if (mark == std::string_view::npos)
    return std::nullopt;
  const ir::Position first = cursor.position();
  return OokWord{mark, {first, {first.line, first.column + std::uint32_t{ookStem.size()}}}};
}

} // namespace

bool isCommand(char byte) {
  switch (byte) {
  case '+':
  case '-':
  case '<':
  case '>':
  case '.':
  case ',':
  case '[':
  case ']':
    return true;
  default:
    return false;
  }
}

llvm::Error lexBrainfuck(std::string_view text, CommandSink sink) {
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd(); cursor.advance()) {
    const char byte = cursor.rest().front();
    if ((isCommand(byte) || byte == '#') && !sink({byte, {cursor.position(), cursor.position()}}))
      break;
  }
  return llvm::Error::success();
}

llvm::Error lexOok(std::string_view text, CommandSink sink) {
  std::optional<OokWord> first;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd(); cursor.advance()) {
    if (cursor.rest().front() == '#' && !sink({'#', {cursor.position(), cursor.position()}}))
      return llvm::Error::success();
    const std::optional<OokWord> word = ookWordAt(cursor);
    if (!word)
      continue;
    if (!first) {
      first = word;
      continue;
    }
    const char symbol = ookCommands[first->mark][word->mark];
    if (symbol == 0)
      return llvm::make_error<ir::LocatedError>(
          first->span.first, "'Ook? Ook?' is not a command",
          "a word may be missing earlier, which shifts every pair after it");
    if (!sink({symbol, ir::join(first->span, word->span)}))
      return llvm::Error::success();
    first.reset();
  }
  if (first)
    return llvm::make_error<ir::LocatedError>(first->span.first, "this last word has no partner",
                                              "every Ook! command is a pair of words");
  return llvm::Error::success();
}

} // namespace bfaot::frontend
