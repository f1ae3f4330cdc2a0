// Gathers the warnings, and finds the one that needs only the text: typographic characters.
#include "compiler/frontend/warnings.h"

#include "compiler/frontend/flow_warnings.h"
#include "compiler/frontend/lexer.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace bfaot::frontend {
namespace {

struct Lookalike {
  std::string_view character;
  std::string_view name;
  std::string_view meant;
};

/// What word processors and web pages make of commands. The last three are in Windows-1252.
constexpr std::array<Lookalike, 11> lookalikes = {{
    {"\u2010", "hyphen", "'-'"},
    {"\u2011", "non-breaking hyphen", "'-'"},
    {"\u2012", "figure dash", "'-'"},
    {"\u2013", "en dash", "'-' or '--'"},
    {"\u2014", "em dash", "'--' or '---'"},
    {"\u2015", "horizontal bar", "'--' or '---'"},
    {"\u2212", "minus sign", "'-'"},
    {"\u2026", "ellipsis", "'...'"},
    {"\x96", "en dash", "'-' or '--'"},
    {"\x97", "em dash", "'--' or '---'"},
    {"\x85", "ellipsis", "'...'"},
}};

const Lookalike* lookalikeAt(const Cursor& cursor) {
  if (cursor.atEnd() || llvm::isASCII(cursor.rest().front()))
    return nullptr;
  const auto* found = std::ranges::find(lookalikes, cursor.character(), &Lookalike::character);
  return found == lookalikes.end() ? nullptr : found;
}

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

bool isBlank(const Cursor& cursor) {
  return !cursor.atLineEnd() &&
         (llvm::isSpace(cursor.rest().front()) || cursor.character() == "\u00A0");
}

/// True of `+–>` and `>>– subtract`, but not of `>> – move on` or `wait…`.
bool standsAmongCommands(Neighbor left, Neighbor right) {
  using Kind = Neighbor::Kind;
  if (left.kind != Kind::Prose && right.kind != Kind::Prose)
    return left.kind != Kind::LineEdge || right.kind != Kind::LineEdge;
  const auto [code, prose] =
      left.kind == Kind::Prose ? std::pair(right, left) : std::pair(left, right);
  return code.kind == Kind::Command && code.touches && !prose.touches;
}

/// The loops must be in source order.
bool isInside(llvm::ArrayRef<ir::Span> loops, ir::Position position) {
  const auto* loop = std::ranges::lower_bound(loops, position, {}, &ir::Span::last);
  return loop != loops.end() && loop->first <= position;
}

void findLookalikes(std::string_view text, llvm::ArrayRef<ir::Span> commentLoops,
                    std::vector<Diagnostic>& warnings) {
  Neighbor left;
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    const Lookalike* lookalike = lookalikeAt(cursor);
    if (lookalike == nullptr) {
      left = isBlank(cursor) ? Neighbor{left.kind, false} : Neighbor::at(cursor);
      cursor.advance();
      continue;
    }
    const ir::Position position = cursor.position();
    bool touches = true;
    for (; isBlank(cursor) || lookalikeAt(cursor) != nullptr; cursor.advance())
      touches = !isBlank(cursor);
    if (standsAmongCommands(left, {Neighbor::at(cursor).kind, touches}) &&
        !isInside(commentLoops, position))
      warnings.push_back(
          {Severity::Warning, position,
           fmt::format("this typographic {} is a comment, not a command", lookalike->name),
           fmt::format("if the program was pasted from a web page, it stands for {}",
                       lookalike->meant),
           typographyWarning});
  }
}

/// Where each word starts.
std::vector<ir::Position> findWords(std::string_view text) {
  std::vector<ir::Position> starts;
  bool inWord = false;
  for (Cursor cursor(text); !cursor.atEnd(); cursor.advance()) {
    const char byte = cursor.rest().front();
    if (const bool isLetter = llvm::isAlpha(byte) || !llvm::isASCII(byte);
        !std::exchange(inWord, isLetter) && isLetter)
      starts.push_back(cursor.position());
  }
  return starts;
}

} // namespace

std::vector<Diagnostic> findWarnings(const Source& source, Language language,
                                     const ir::Program& program) {
  if (language == Language::Ir)
    return {};
  std::optional<std::vector<ir::Position>> words;
  FlowFindings findings = followFlow(program, [&](ir::Span span) {
    if (language == Language::Ook)
      return false;
    if (!words)
      words = findWords(source.text);
    const auto word = std::ranges::lower_bound(*words, span.first);
    return word != words->end() && *word < span.last;
  });
  if (language == Language::Brainfuck)
    findLookalikes(source.text, findings.commentLoops, findings.warnings);
  std::ranges::sort(findings.warnings, {}, &Diagnostic::position);
  return std::move(findings.warnings);
}

} // namespace bfaot::frontend
