// Pairs words into commands.
#include "compiler/frontend/ook/reading.h"

#include "ir/located_error.h"

#include <fmt/core.h>

#include <array>

namespace bfaot::frontend::ook {
namespace {

constexpr std::string_view marks = ".?!";
/// Indexed by the marks of the first word and of the second. `Ook? Ook?` means nothing.
constexpr std::array<std::array<char, 3>, 3> commands = {{
    {'+', '>', ','},
    {'<', 0, ']'},
    {'.', '[', '-'},
}};

} // namespace

Reading::Reading(std::string_view text, Vocabulary vocabulary) : words(std::move(vocabulary)) {
  std::size_t spelledExactly = 0;
  std::size_t spelledOtherwise = 0;
  forEachToken(text, [&](const Token& token) {
    allTokens.push_back(token);
    wordFlags.push_back(words.contains(token));
    if (wordFlags.back())
      ++(token.letters.ends_with(words.word()) ? spelledExactly : spelledOtherwise);
  });
  // Where a program keeps to one spelling, its comments may mention the word in another.
  if (spelledOtherwise == 0 || spelledExactly < 4 * spelledOtherwise)
    return;
  for (std::size_t index = 0; index < allTokens.size(); ++index)
    if (!allTokens[index].letters.ends_with(words.word()) && standsInProse(index))
      wordFlags[index] = false;
}

bool Reading::standsInProse(std::size_t index) const {
  bool hasNeighbor = false;
  for (const std::size_t other : {index - 1, index + 1}) {
    if (other >= allTokens.size() ||
        allTokens[other].span.first.line != allTokens[index].span.first.line)
      continue;
    if (isWord(other))
      return false;
    hasNeighbor = true;
  }
  return hasNeighbor;
}

llvm::Error Reading::lex(CommandSink sink) const {
  const Token* first = nullptr;
  for (std::size_t index = 0; index < allTokens.size(); ++index) {
    const Token& token = allTokens[index];
    if (token.mark == '#' && !sink({'#', token.span}))
      return llvm::Error::success();
    if (!isWord(index))
      continue;
    if (first == nullptr) {
      first = &token;
      continue;
    }
    const char symbol = commands[marks.find(first->mark)][marks.find(token.mark)];
    if (symbol == 0)
      return llvm::make_error<ir::LocatedError>(
          first->span.first, fmt::format("'{}' is not a command", words.spell('?', '?')),
          "a word may be missing earlier, which shifts every pair after it");
    if (!sink({symbol, ir::join(first->span, token.span)}))
      return llvm::Error::success();
    first = nullptr;
  }
  if (first != nullptr)
    return llvm::make_error<ir::LocatedError>(first->span.first, "this last word has no partner",
                                              "every Ook! command is a pair of words");
  return llvm::Error::success();
}

} // namespace bfaot::frontend::ook
