// Matches brackets, and explains the errors.
#include "compiler/frontend/brackets.h"

#include "compiler/frontend/bracket_layout.h"
#include "compiler/frontend/cursor.h"
#include "compiler/frontend/located_note.h"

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

llvm::Error checkBrackets(std::string_view text, Lexer lexer, const Brackets& brackets,
                          llvm::function_ref<std::optional<Diagnostic>()> findCause,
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
  const auto cause = [&] { return findCause ? findCause() : std::nullopt; };
  if (llvm::Error error = lexer(match))
    return withCause(std::move(error), cause());
  if (open.size() > maxLoopDepth)
    return withCause(llvm::make_error<ir::LocatedError>(
                         open.back().span.first,
                         fmt::format("loops are nested deeper than the limit of {}", maxLoopDepth)),
                     cause());
  if (!stray && open.empty())
    return llvm::Error::success();

  const Command& unmatched = stray ? *stray : open.back();
  const std::string& spelling = stray ? brackets.close : brackets.open;
  std::optional<Diagnostic> note = cause();
  if (const auto suspect = note ? std::nullopt : findBracketByLayout(text, lexer, unmatched))
    note = {Severity::Note, *suspect,
            fmt::format("by the lines and their indentation, it is this '{}' that has no '{}'",
                        spelling, stray ? brackets.open : brackets.close)};
  return withCause(llvm::make_error<ir::LocatedError>(
                       unmatched.span.first,
                       fmt::format("unmatched '{}': {}", spelling,
                                   stray ? "no loop is open here" : "this loop is never closed"),
                       hint ? hint() : ""),
                   note);
}

} // namespace bfaot::frontend
