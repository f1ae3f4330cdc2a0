// Tells letters, marks and punctuation apart.
#include "compiler/frontend/ook/tokens.h"

#include "compiler/frontend/cursor.h"
#include "compiler/frontend/lookalikes.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

namespace bfaot::frontend::ook {
namespace {

constexpr llvm::StringLiteral marks = ".?!";

/// Beyond ASCII, whatever lies outside the blocks of spaces, punctuation and symbols.
bool atLetter(const Cursor& cursor) {
  if (cursor.atEnd())
    return false;
  const char32_t code = cursor.code();
  const auto within = [&](char32_t first, char32_t last) { return first <= code && code <= last; };
  if (code < 0xC0)
    return llvm::isAlpha(static_cast<char>(code));
  return !within(0x2000, 0x303F) && !within(0xFE00, 0xFF20) && !within(0xFF61, 0xFF65);
}

bool atMark(const Cursor& cursor) {
  return !cursor.atEnd() && marks.contains(cursor.rest().front());
}

bool atLetterOrDigit(const Cursor& cursor) {
  return atLetter(cursor) || (!cursor.atEnd() && llvm::isDigit(cursor.rest().front()));
}

bool atMarkLookalike(const Cursor& cursor) {
  const std::optional<Lookalike> lookalike = lookalikeAt(cursor);
  return lookalike && marks.contains(lookalike->commands.front());
}

class Tokenizer {
public:
  Tokenizer(std::string_view text, llvm::function_ref<void(const Token&)> visit)
      : cursor(Cursor::atProgramStart(text)), visit(visit) {}

  void run() {
    while (!cursor.atEnd()) {
      if (cursor.rest().starts_with(terminalCodeStart))
        skipTerminalCode();
      else if (atLetter(cursor))
        takeWord();
      else if (atMark(cursor))
        takeMarks();
      else
        takeOther();
    }
  }

private:
  enum class Before : std::uint8_t { Blank, Prose, Other };

  ir::Span here() const { return {cursor.position(), cursor.position()}; }

  /// Its final letter is no part of the word that follows.
  void skipTerminalCode() {
    while (!cursor.atLineEnd() && !atLetter(cursor))
      cursor.advance();
    if (atLetter(cursor))
      cursor.advance();
    before = Before::Blank;
  }

  void takeWord() {
    const std::string_view start = cursor.rest();
    Token token = {{}, here()};
    for (; atLetter(cursor); cursor.advance())
      token.span.last = cursor.position();
    token.letters = start.substr(0, start.size() - cursor.rest().size());
    if (atMark(cursor)) {
      token.mark = cursor.rest().front();
      token.span.last = cursor.position();
      cursor.advance();
    }
    visit(token);
    before = Before::Prose;
  }

  void takeMarks() {
    Cursor end = cursor;
    while (atMark(end))
      end.advance();
    const llvm::StringRef run = cursor.rest().substr(0, cursor.rest().size() - end.rest().size());
    const bool inProse = before == Before::Prose || (run.size() == 1 && atLetterOrDigit(end));
    const bool isRuler = run.size() > 2 && run.count(run.front()) == run.size();
    const bool standsFree =
        before == Before::Blank && (end.atLineEnd() || end.atBlank()) && !isRuler;
    for (const char mark : run) {
      visit({{}, here(), mark, inProse, standsFree});
      cursor.advance();
    }
    before = Before::Other;
  }

  void takeOther() {
    const char byte = cursor.rest().front();
    if (byte == '#')
      visit({{}, here(), '#'});
    else if (atMarkLookalike(cursor))
      visit({{}, here(), 0, before == Before::Prose});
    if (cursor.atLineEnd() || cursor.atBlank())
      before = Before::Blank;
    else if (llvm::isDigit(byte) || llvm::StringRef(")\"'").contains(byte))
      before = Before::Prose;
    else
      before = Before::Other;
    cursor.advance();
  }

  Cursor cursor;
  llvm::function_ref<void(const Token&)> visit;
  Before before = Before::Blank;
};

} // namespace

void forEachToken(std::string_view text, llvm::function_ref<void(const Token&)> visit) {
  Tokenizer(text, visit).run();
}

std::u32string foldCase(std::string_view letters) {
  std::u32string folded;
  for (Cursor cursor(letters); !cursor.atEnd(); cursor.advance())
    folded +=
        static_cast<char32_t>(llvm::sys::unicode::foldCharSimple(static_cast<int>(cursor.code())));
  return folded;
}

} // namespace bfaot::frontend::ook
