#include "compiler/frontend/dialects/words.h"

#include "compiler/frontend/cursor.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace bfaot::frontend {
namespace {

void skipWhiteSpace(Cursor& cursor) {
  while (!cursor.atEnd() && (cursor.atBlank() || cursor.atLineEnd()))
    cursor.advance();
}

/// How many bytes of the text spell the word; 0 if none do. Blanks between its parts match any
/// white space. Those at its ends match one character each, which leaves the rest to the next word.
std::size_t matchLoosely(std::string_view text, std::string_view word) {
  const std::size_t firstPart = word.find_first_not_of(' ');
  const std::size_t lastPart = word.find_last_not_of(' ');
  if (firstPart == std::string_view::npos)
    return 0;
  std::string_view rest = text;
  for (std::size_t at = 0; at < word.size(); ++at) {
    if (word[at] != ' ') {
      if (!rest.starts_with(word[at]))
        return 0;
      rest.remove_prefix(1);
      continue;
    }
    Cursor cursor(rest);
    if (!cursor.atBlank() && (cursor.atEnd() ? at < lastPart : !cursor.atLineEnd()))
      return 0;
    if (firstPart < at && at < lastPart) {
      skipWhiteSpace(cursor);
      at = word.find_first_not_of(' ', at) - 1;
    } else if (!cursor.atEnd()) {
      cursor.advance();
    }
    rest = cursor.rest();
  }
  return text.size() - rest.size();
}

} // namespace

llvm::Expected<Words> Words::parse(std::string_view list) {
  std::vector<std::string> given(1);
  for (; !list.empty(); list.remove_prefix(1)) {
    if (list.front() == ',') {
      given.emplace_back();
      continue;
    }
    list.remove_prefix(list.starts_with("\\,") ? 1 : 0);
    given.back() += list.front();
  }
  if (given.size() != symbols.size())
    return llvm::createStringError(
        fmt::format("--words takes eight comma-separated words, for > < + - . , [ ] in that order, "
                    "not {}; a comma within a word is written \\,",
                    given.size()));
  Words result;
  for (std::size_t index = 0; index < given.size(); ++index) {
    if (given[index].empty() || std::ranges::count(given, given[index]) > 1)
      return llvm::createStringError(
          fmt::format("--words needs a word of its own for each command, but that for '{}' is {}",
                      symbols[index], given[index].empty() ? "empty" : "given twice"));
    result.words[index] = given[index];
  }
  return result;
}

void Words::scan(std::string_view text,
                 llvm::function_ref<bool(const Command&, std::string_view)> found) const {
  for (Cursor cursor = Cursor::atProgramStart(text); !cursor.atEnd();) {
    const std::string_view rest = cursor.rest();
    Command command{rest.front(), {cursor.position(), cursor.position()}};
    std::size_t length = 0;
    for (std::size_t index = 0; index < words.size(); ++index) {
      // Of two that match as much, the one that does so exactly wins.
      const bool isExact = rest.starts_with(words[index]);
      const std::size_t matched = isExact ? words[index].size() : matchLoosely(rest, words[index]);
      if (matched > length || (matched == length && isExact)) {
        length = matched;
        command.symbol = symbols[index];
      }
    }
    do {
      command.span.last = cursor.position();
      cursor.advance();
    } while (rest.size() - cursor.rest().size() < length);
    if ((length > 0 || command.symbol == '#' || command.symbol == '!') && !found(command, rest))
      return;
  }
}

llvm::Error Words::lex(std::string_view text, CommandSink sink) const {
  scan(text, [&](const Command& command, std::string_view) {
    return command.symbol == '!' || sink(command);
  });
  return llvm::Error::success();
}

std::optional<std::size_t> Words::findBang(std::string_view text) const {
  std::optional<std::size_t> place;
  std::int64_t depth = 0;
  scan(text, [&](const Command& command, std::string_view rest) {
    depth += (command.symbol == '[' ? 1 : 0) - (command.symbol == ']' ? 1 : 0);
    if (command.symbol == '!' && depth <= 0)
      place = text.size() - rest.size();
    return !place;
  });
  return place;
}

} // namespace bfaot::frontend
