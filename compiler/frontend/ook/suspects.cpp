// Judges each token by its neighbours, and each line by how many words it holds.
#include "compiler/frontend/ook/suspects.h"

#include "compiler/frontend/warnings.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace bfaot::frontend::ook {
namespace {

/// What more than one in so many words or lines do is the file's style, and no accident.
constexpr std::size_t rarity = 3;

std::uint32_t lineOf(const Token& token) {
  return token.span.first.line;
}

std::vector<std::size_t> wordIndices(const Reading& reading) {
  std::vector<std::size_t> indices;
  for (std::size_t index = 0; index < reading.tokens().size(); ++index)
    if (reading.isWord(index))
      indices.push_back(index);
  return indices;
}

Diagnostic strayWord(const Token& token) {
  return {
      Severity::Warning, token.span.first,
      "this word seems to belong to a comment, but is read as code and shifts the pairs after it",
      "remove its mark, or reword the comment", strayWordWarning};
}

struct Suspects {
  std::vector<Diagnostic> places;
  /// A place may hold several.
  std::size_t words = 0;
};

/// Whether the token is all but a word: its mark is lost or replaced, or its letters are mistyped.
bool resemblesAWord(const Token& token, const Vocabulary& vocabulary) {
  if (vocabulary.word().empty())
    return token.letters.empty() && token.mark == 0 && !token.inProse;
  if (!token.hasMark())
    return vocabulary.hasLettersOf(token);
  return !token.letters.empty() &&
         llvm::StringRef(token.letters).edit_distance_insensitive(vocabulary.word(), true, 1) <= 1;
}

bool isDamaged(const Reading& reading, std::size_t index) {
  return index < reading.tokens().size() && !reading.isWord(index) &&
         resemblesAWord(reading.tokens()[index], reading.vocabulary());
}

void findStrayWords(const Reading& reading, Suspects& found) {
  std::vector<std::size_t> strays = wordIndices(reading);
  std::erase_if(strays, [&](std::size_t index) {
    return !reading.standsInProse(index) || isDamaged(reading, index - 1) ||
           isDamaged(reading, index + 1);
  });
  if (strays.size() * rarity > reading.wordCount())
    return;
  for (const std::size_t index : strays)
    found.places.push_back(strayWord(reading.tokens()[index]));
  found.words += strays.size();
}

/// Runs of near-words that adjoin code on their line, and no prose.
void findDamagedWords(const Reading& reading, Suspects& found) {
  const std::vector<Token>& tokens = reading.tokens();
  const auto isRemnant = [&](std::size_t index) {
    return !reading.isWord(index) && tokens[index].letters.empty() && tokens[index].mark != '#';
  };
  for (std::size_t first = 0, end = 1; first < tokens.size(); first = end++) {
    if (!isDamaged(reading, first))
      continue;
    const auto sharesLine = [&](std::size_t index) {
      return index < tokens.size() && lineOf(tokens[index]) == lineOf(tokens[first]);
    };
    while (sharesLine(end) && (isDamaged(reading, end) || isRemnant(end)))
      ++end;
    const auto isProse = [&](std::size_t at) { return sharesLine(at) && !reading.isWord(at); };
    // Alone on its line, the bare word is a heading.
    const bool isHeading = !sharesLine(first - 1) && !sharesLine(first + 1);
    if (isProse(first - 1) || isProse(end) || isHeading)
      continue;
    found.words += end - first;
    found.places.push_back(
        {Severity::Warning, tokens[first].span.first,
         "this looks like a damaged word, and is read as a comment",
         fmt::format("the words are '{0}.', '{0}?' and '{0}!', with plain ASCII marks",
                     reading.vocabulary().word()),
         strayWordWarning});
  }
}

/// The first word of the first line that breaks the habit of holding whole pairs.
std::optional<Diagnostic> findOddLine(const Reading& reading) {
  struct Line {
    const Token* first;
    std::size_t words;
  };
  std::vector<Line> lines;
  for (const std::size_t index : wordIndices(reading)) {
    const Token& token = reading.tokens()[index];
    if (lines.empty() || lineOf(*lines.back().first) != lineOf(token))
      lines.push_back({&token, 0});
    ++lines.back().words;
  }
  if (lines.size() < 2)
    return std::nullopt;
  if (lines[0].words == 1 && lines[1].words > 1)
    return strayWord(*lines[0].first);
  const auto isOdd = [](const Line& line) { return line.words % 2 == 1; };
  const auto odd = std::ranges::find_if(lines, isOdd);
  if (odd == lines.end() || (std::ranges::count_if(lines, isOdd) - 1) * rarity >= lines.size())
    return std::nullopt;
  return Diagnostic{Severity::Warning, odd->first->span.first,
                    "this line has an odd number of words, which shifts the pairs after it"};
}

Suspects gatherSuspects(const Reading& reading) {
  Suspects found;
  findStrayWords(reading, found);
  findDamagedWords(reading, found);
  std::ranges::sort(found.places, {}, &Diagnostic::position);
  return found;
}

} // namespace

std::vector<Diagnostic> findSuspects(const Reading& reading) {
  Suspects found = gatherSuspects(reading);
  // Had a lone suspect been a mistake, the last word would have no partner.
  return found.words > 1 ? std::move(found.places) : std::vector<Diagnostic>();
}

std::optional<Diagnostic> findLikelyCause(const Reading& reading) {
  Suspects found = gatherSuspects(reading);
  return found.places.empty() ? findOddLine(reading) : std::move(found.places.front());
}

} // namespace bfaot::frontend::ook
