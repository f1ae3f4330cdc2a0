// Matches brackets, and explains the errors.
#include "compiler/frontend/brackets.h"

#include "compiler/frontend/cursor.h"
#include "ir/located_error.h"

#include <fmt/core.h>
#include <llvm/Support/JSON.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {

std::string trailByteHint(std::string_view text) {
  if (llvm::json::isUTF8(text))
    return "";
  constexpr unsigned char lowestLeadByte = 0x81;
  unsigned char previous = 0;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd(); cursor.advance()) {
    const std::string_view character = cursor.character();
    if (previous >= lowestLeadByte && (character == "[" || character == "]"))
      return fmt::format("the bracket at {}:{} may be the trail byte of a Shift-JIS or GBK "
                         "character; if so, save the file as UTF-8",
                         cursor.position().line, cursor.position().column);
    previous = static_cast<unsigned char>(character.back());
  }
  return "";
}

llvm::Error checkBrackets(Lexer lexer, const Brackets& brackets,
                          llvm::function_ref<std::string()> hint) {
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
  if (llvm::Error error = lexer(match))
    return error;
  if (open.size() > maxLoopDepth)
    return llvm::make_error<ir::LocatedError>(
        open.back().span.first,
        fmt::format("loops are nested deeper than the limit of {}", maxLoopDepth));
  if (!stray && open.empty())
    return llvm::Error::success();
  return llvm::make_error<ir::LocatedError>(
      (stray ? *stray : open.back()).span.first,
      stray ? fmt::format("unmatched '{}': no loop is open here", brackets.close)
            : fmt::format("unmatched '{}': this loop is never closed", brackets.open),
      hint ? hint() : "");
}

} // namespace bfaot::frontend
