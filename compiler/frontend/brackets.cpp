// Matches brackets, and explains the errors.
#include "compiler/frontend/brackets.h"

#include "compiler/frontend/cursor.h"
#include "ir/located_error.h"

#include <fmt/core.h>
#include <llvm/Support/JSON.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {
namespace {

/// In Shift-JIS and GBK, the second byte of a character can be that of a bracket.
std::optional<ir::Position> findTrailByteBracket(std::string_view text) {
  if (llvm::json::isUTF8(text))
    return std::nullopt;
  constexpr unsigned char lowestLeadByte = 0x81;
  unsigned char previous = 0;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd(); cursor.advance()) {
    const std::string_view character = cursor.character();
    if (previous >= lowestLeadByte && (character == "[" || character == "]"))
      return cursor.position();
    previous = static_cast<unsigned char>(character.back());
  }
  return std::nullopt;
}

llvm::Error unmatched(const Command& bracket, std::string_view text, Lexer lexer) {
  const bool opens = bracket.symbol == '[';
  if (lexer == lexOok)
    return llvm::make_error<ir::LocatedError>(
        bracket.span.first, opens ? "unmatched 'Ook! Ook?': this loop is never closed"
                                  : "unmatched 'Ook? Ook!': no loop is open here");
  std::string hint;
  if (const std::optional<ir::Position> suspect = findTrailByteBracket(text))
    hint = fmt::format("the bracket at {}:{} may be the trail byte of a Shift-JIS or GBK "
                       "character; if so, save the file as UTF-8",
                       suspect->line, suspect->column);
  return llvm::make_error<ir::LocatedError>(bracket.span.first,
                                            opens ? "unmatched '[': this loop is never closed"
                                                  : "unmatched ']': no loop is open here",
                                            std::move(hint));
}

} // namespace

llvm::Error checkBrackets(std::string_view text, Lexer lexer) {
  std::vector<Command> open;
  std::optional<Command> stray;
  const auto match = [&](const Command& command) {
    if (command.symbol == '[')
      open.push_back(command);
    else if (command.symbol == ']' && open.empty())
      stray = command;
    else if (command.symbol == ']')
      open.pop_back();
    return !stray && open.size() <= maxLoopDepth;
  };
  if (llvm::Error error = lexer(text, match))
    return error;
  if (open.size() > maxLoopDepth)
    return llvm::make_error<ir::LocatedError>(
        open.back().span.first,
        fmt::format("loops are nested deeper than the limit of {}", maxLoopDepth));
  if (stray)
    return unmatched(*stray, text, lexer);
  if (!open.empty())
    return unmatched(open.back(), text, lexer);
  return llvm::Error::success();
}

} // namespace bfaot::frontend
