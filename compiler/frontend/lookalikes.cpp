// Tells replaced commands from the punctuation of comments, by what stands around them.
#include "compiler/frontend/lookalikes.h"

#include "compiler/frontend/lexer.h"
#include "compiler/frontend/warnings.h"

#include <fmt/core.h>

#include <algorithm>

namespace bfaot::frontend {
namespace {

/// The nearest thing on one side of a lookalike, within its line.
struct Neighbor {
  enum class Kind : std::uint8_t { LineEdge, Command, Punctuation, Prose };

  Kind kind = Kind::LineEdge;
  bool touches = true;

  static Neighbor at(const Cursor& cursor) {
    if (cursor.atLineEnd())
      return {};
    const char byte = cursor.rest().front();
    if (byte == '.' || byte == ',')
      return {Kind::Punctuation};
    return {isCommand(byte) ? Kind::Command : Kind::Prose};
  }
};

struct Sighting {
  Lookalike lookalike;
  ir::Position position;
};

/// Lookalikes with only blanks between them.
struct Run {
  Neighbor left;
  Neighbor right = {};
  std::optional<Sighting> first = {};
  std::optional<Sighting> firstBracket = {};
  /// How many of them are rare in prose.
  std::size_t telling = 0;
};

/// The marks of Ook! are no commands here.
std::optional<Lookalike> commandLookalikeAt(const Cursor& cursor) {
  const std::optional<Lookalike> lookalike = lookalikeAt(cursor);
  return lookalike && isCommand(lookalike->commands.front()) ? lookalike : std::nullopt;
}

Run takeRun(Cursor& cursor, Neighbor left) {
  Run run = {left};
  bool touches = true;
  while (true) {
    if (const std::optional<Lookalike> lookalike = commandLookalikeAt(cursor)) {
      const Sighting sighting = {*lookalike, cursor.position()};
      run.first = run.first.value_or(sighting);
      if (lookalike->commands == "[" || lookalike->commands == "]")
        run.firstBracket = run.firstBracket.value_or(sighting);
      run.telling += lookalike->isCommonInProse ? 0 : 1;
      for (std::size_t count = 0; count < lookalike->length; ++count)
        cursor.advance();
      touches = true;
    } else if (cursor.atBlank()) {
      cursor.advance();
      touches = false;
    } else {
      run.right = {Neighbor::at(cursor).kind, touches};
      return run;
    }
  }
}

/// True of `+–>`, `>>– subtract` and `++&gt;next`, but not of `>> – move on`, `wait…` or `a &lt;
/// b`.
bool standsForCommands(const Run& run) {
  using Kind = Neighbor::Kind;
  if (run.telling >= 3)
    return true;
  if (run.left.kind != Kind::Prose && run.right.kind != Kind::Prose)
    return run.left.kind != Kind::LineEdge || run.right.kind != Kind::LineEdge || run.telling > 0;
  const auto [code, prose] = run.left.kind == Kind::Prose ? std::pair(run.right, run.left)
                                                          : std::pair(run.left, run.right);
  if (code.kind == Kind::Command && run.telling > 0)
    return code.touches || !prose.touches;
  if (code.kind == Kind::Command)
    return code.touches && !prose.touches;
  return code.kind != Kind::Prose && run.telling >= 2 && !prose.touches;
}

void forEachReplacedRun(std::string_view text, llvm::function_ref<void(const Run&)> visit) {
  const auto mayStartOne = [](unsigned char byte) {
    return byte >= 0x80 || byte == '&' || byte == '%' || byte == '\\';
  };
  if (std::ranges::none_of(text, mayStartOne))
    return;
  Neighbor left;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    if (mayStartOne(cursor.rest().front()) && commandLookalikeAt(cursor)) {
      if (const Run run = takeRun(cursor, left); standsForCommands(run))
        visit(run);
    } else {
      left = cursor.atBlank() ? Neighbor{left.kind, false} : Neighbor::at(cursor);
      cursor.advance();
    }
  }
}

Diagnostic warningFor(const Sighting& sighting) {
  const std::string_view commands = sighting.lookalike.commands;
  // Editors disagree on how many hyphens make each dash.
  const std::string fewer = commands.starts_with("--") && commands.ends_with('-')
                                ? fmt::format("'{}' or ", commands.substr(1))
                                : "";
  return {Severity::Warning,
          sighting.position,
          fmt::format("this {} is a comment, not a command", sighting.lookalike.name),
          fmt::format("a web page, an editor or an input method may have put it for {}'{}'", fewer,
                      commands),
          typographyWarning,
          {sighting.position.line,
           sighting.position.column + static_cast<std::uint32_t>(sighting.lookalike.length) - 1}};
}

} // namespace

std::vector<Diagnostic> findLookalikes(std::string_view text,
                                       llvm::ArrayRef<ir::Span> commentLoops) {
  std::vector<Diagnostic> warnings;
  forEachReplacedRun(text, [&](const Run& run) {
    if (!isInside(commentLoops, run.first->position))
      warnings.push_back(warningFor(*run.first));
  });
  return warnings;
}

std::optional<Diagnostic> findFalseBracket(std::string_view text) {
  if (text.contains(terminalCodeStart)) {
    Cursor cursor(text);
    while (!cursor.rest().starts_with(terminalCodeStart))
      cursor.advance();
    return Diagnostic{Severity::Note, cursor.position(),
                      "the '[' of this terminal color code is read as a command",
                      "save the program without colors"};
  }
  std::optional<Diagnostic> found;
  forEachReplacedRun(text, [&](const Run& run) {
    if (!found && run.firstBracket)
      found = warningFor(*run.firstBracket);
  });
  return found;
}

} // namespace bfaot::frontend
