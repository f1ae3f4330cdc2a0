// Gathers the warnings.
#include "compiler/frontend/warnings.h"

#include "compiler/frontend/dialects/counts.h"
#include "compiler/frontend/file_kind.h"
#include "compiler/frontend/flow_warnings.h"
#include "compiler/frontend/lookalikes.h"
#include "compiler/frontend/ook/suspects.h"
#include "compiler/frontend/punctuation.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace bfaot::frontend {
namespace {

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

std::optional<Diagnostic> findLackOfCommands(std::string_view text, const ir::Program& program) {
  const std::optional<ir::Position> start = findText(Cursor(text));
  if (!start || !program.body.empty() ||
      std::ranges::any_of(Cursor::atProgramStart(text).rest(), isCommand))
    return std::nullopt;
  return Diagnostic{Severity::Warning, *start,
                    "this file has text but no command, so the program does nothing",
                    "the commands are + - < > . , [ and ]", noCommandsWarning};
}

std::vector<Diagnostic> brainfuckWarnings(std::string_view name, std::string_view text,
                                          Counts counts, const ir::Program& program,
                                          bool withGuesses) {
  std::optional<std::string> uncounted;
  const auto prose = [&]() -> std::string_view {
    if (counts != Counts::None && !uncounted)
      uncounted = withoutCounts(text, counts);
    return uncounted ? *uncounted : text;
  };
  std::optional<std::vector<ir::Position>> words;
  auto [warnings, commentLoops] = followFlow(program, [&](ir::Span span) {
    if (!words)
      words = findWords(prose());
    const auto word = std::ranges::lower_bound(*words, span.first);
    return word != words->end() && *word < span.last;
  });
  llvm::append_range(warnings, findLookalikes(text, commentLoops));
  if (std::optional<Diagnostic> otherKind = findOtherKindOfFile(name, text))
    warnings.push_back(std::move(*otherKind));
  else if (std::optional<Diagnostic> lack = findLackOfCommands(text, program))
    warnings.push_back(std::move(*lack));
  else if (std::optional<Diagnostic> unread = findUnreadCounts(text, counts, commentLoops))
    warnings.push_back(std::move(*unread));
  if (withGuesses)
    llvm::append_range(warnings, findPunctuation(prose(), commentLoops));
  return std::move(warnings);
}

std::vector<Diagnostic> respellingWarnings(std::string_view text, const ir::Program& program) {
  if (const auto start = findText(Cursor::atProgramStart(text)); start && program.body.empty())
    return {{Severity::Warning, *start,
             "this file has text but no command, so the program does nothing",
             "the words of --words must match exactly, in letter case too", noCommandsWarning}};
  return followFlow(program, [](ir::Span) { return false; }).warnings;
}

std::vector<Diagnostic> ookWarnings(std::string_view text, const ir::Program& program) {
  std::vector<Diagnostic> warnings = followFlow(program, [](ir::Span) { return false; }).warnings;
  if (const std::optional<ook::Vocabulary> vocabulary = ook::findVocabulary(text))
    llvm::append_range(warnings, ook::findSuspects({text, *vocabulary}));
  return warnings;
}

} // namespace

std::vector<Diagnostic> findWarnings(const Source& source, const Options& options,
                                     const ir::Program& program, bool withGuesses) {
  if (options.language == Language::Ir)
    return {};
  std::string_view code = source.text;
  code.remove_suffix(program.input ? program.input->size() : 0);
  std::vector<Diagnostic> warnings =
      options.language == Language::Ook ? ookWarnings(code, program)
      : options.words                   ? respellingWarnings(code, program)
                      : brainfuckWarnings(source.name, code, options.counts, program, withGuesses);
  std::ranges::sort(warnings, {},
                    [](const Diagnostic& each) { return std::pair(each.position, each.name); });
  return warnings;
}

} // namespace bfaot::frontend
