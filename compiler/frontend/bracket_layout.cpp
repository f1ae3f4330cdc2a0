// Say that `[` is unmatched, and some loop within it is the one that lacks its `]`. Then each loop
// on the way out from there ends at the `]` that counting gave to the loop just inside it, and all
// other pairs stay. So one walk can price every choice. A stray `]` is the same, read backward.
#include "compiler/frontend/bracket_layout.h"

#include "compiler/frontend/cursor.h"

#include <algorithm>
#include <vector>

namespace bfaot::frontend {
namespace {

/// Nobody has laid out a larger program by hand.
constexpr std::size_t mostBrackets = 1'000'000;
constexpr std::uint32_t tabWidth = 8;

struct Bracket {
  char symbol;
  ir::Position position;
  /// Of its line.
  std::uint32_t indent;
  /// Among the commands of its line.
  bool isFirst;
  bool isLast = true;
  /// Of a `[`: the first line whose code lies outside the loop, to judge by its indentation.
  std::uint32_t dedentedAt = UINT32_MAX;
  /// Of a `[`: whether the next line of code is indented further.
  bool indentsBody = false;
};

std::uint32_t indentOf(Cursor cursor) {
  std::uint32_t indent = 0;
  for (; cursor.atBlank(); cursor.advance())
    indent += cursor.code() == '\t' ? tabWidth - (indent % tabWidth) : 1;
  return indent;
}

/// From an unmatched `[` on, or up to an unmatched `]`.
std::vector<Bracket> gather(std::string_view text, Lexer lexer, const Command& unmatched) {
  std::vector<Bracket> brackets;
  /// The `[`s that have no `dedentedAt` yet, by rising indent.
  std::vector<std::size_t> waiting;
  Cursor lineStart(text);
  std::uint32_t line = 0;
  std::uint32_t indent = 0;
  llvm::consumeError(lexer([&](const Command& command) {
    const ir::Position here = command.span.first;
    const bool isFirst = here.line != line;
    if (isFirst) {
      while (lineStart.position().line < here.line)
        lineStart.skipLine();
      indent = indentOf(lineStart);
      for (const std::size_t index : llvm::reverse(waiting)) {
        if (brackets[index].position.line != line)
          break;
        brackets[index].indentsBody = indent > brackets[index].indent;
      }
      for (; !waiting.empty(); waiting.pop_back()) {
        Bracket& opener = brackets[waiting.back()];
        if (indent >= opener.indent + (opener.indentsBody ? 1 : 0))
          break;
        opener.dedentedAt = here.line;
      }
      line = here.line;
    } else if (!brackets.empty() && brackets.back().position.line == line) {
      brackets.back().isLast = false;
    }
    if ((command.symbol == '[' || command.symbol == ']') &&
        (unmatched.symbol == ']' || here >= unmatched.span.first)) {
      if (command.symbol == '[')
        waiting.push_back(brackets.size());
      brackets.push_back({command.symbol, here, indent, isFirst});
    }
    return brackets.size() <= mostBrackets &&
           (unmatched.symbol == '[' || here < unmatched.span.first);
  }));
  return brackets;
}

/// How odd the two would look as a loop.
int oddness(const Bracket& one, const Bracket& other) {
  const auto& [open, close] = one.symbol == '[' ? std::tie(one, other) : std::tie(other, one);
  if (open.position.line == close.position.line)
    return 0;
  int odd = 1;
  odd += open.isFirst || open.isLast || open.indentsBody ? 0 : 1;
  if (!close.isFirst)
    odd += close.isLast ? 1 : 2;
  odd += close.position.line > open.dedentedAt ? 3 : 0;
  if (close.indent == open.indent)
    return odd;
  if (close.position.column == open.position.column)
    return odd + 1;
  // A body's last line may end with the bracket, but then the body goes no further.
  return odd + (close.indent > open.indent && !close.isFirst ? 2 : 4);
}

} // namespace

std::optional<ir::Position> findBracketByLayout(std::string_view text, Lexer lexer,
                                                const Command& unmatched) {
  std::vector<Bracket> brackets = gather(text, lexer, unmatched);
  if (brackets.size() > mostBrackets)
    return std::nullopt;
  if (unmatched.symbol == ']')
    std::ranges::reverse(brackets);

  struct Open {
    const Bracket* bracket;
    /// The best one to be left alone, of this bracket and those within, and the oddness it adds.
    const Bracket* culprit;
    int added = 0;
  };
  std::vector<Open> open;
  for (const Bracket& bracket : brackets) {
    if (bracket.symbol == unmatched.symbol) {
      open.push_back({&bracket, &bracket});
      continue;
    }
    const Open inner = open.back();
    open.pop_back();
    Open& outer = open.back();
    const int added =
        inner.added + oddness(*outer.bracket, bracket) - oddness(*inner.bracket, bracket);
    if (added < outer.added)
      outer = {outer.bracket, inner.culprit, added};
  }
  const Open& best = open.front();
  return best.culprit != best.bracket ? std::optional(best.culprit->position) : std::nullopt;
}

} // namespace bfaot::frontend
