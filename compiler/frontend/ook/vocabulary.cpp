// Prose ends sentences with the same marks, so a word counts as evidence only next to its like.
#include "compiler/frontend/ook/vocabulary.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <map>
#include <ranges>

namespace bfaot::frontend::ook {
namespace {

constexpr std::string_view usualWord = "Ook";
constexpr std::u32string_view usualWordFolded = U"ook";
/// So many repeats of a word are a program, however much Brainfuck the comments hold.
constexpr std::size_t conclusiveEvidence = 16;

struct Candidate {
  std::string_view word;
  ir::Position first;
  std::size_t evidence = 0;
  bool hasOnlyFullStops = true;

  bool isUsual() const { return foldCase(word) == usualWordFolded; }
};

/// The commands that Ook! has no use for. A ruler of dashes counts once.
std::size_t brainfuckEvidence(std::string_view text) {
  std::size_t count = 0;
  char previous = 0;
  for (const char byte : text) {
    const bool counts = byte == '+' || byte == '<' || byte == '>' || byte == '[' || byte == ']' ||
                        byte == ',' || (byte == '-' && previous != '-');
    count += counts ? 1 : 0;
    previous = byte;
  }
  return count;
}

/// The usual word is evidence wherever it stands.
std::vector<Candidate> findCandidates(std::string_view text) {
  std::map<std::u32string, Candidate> byWord;
  std::u32string previous;
  std::size_t repeats = 0;
  forEachToken(text, [&](const Token& token) {
    if (token.letters.empty() && !token.standsFree)
      return;
    const std::string_view word = token.letters.ends_with(usualWord) ? usualWord : token.letters;
    const std::u32string folded = token.hasMark() ? foldCase(word) : std::u32string();
    repeats = folded == previous ? repeats + 1 : 1;
    previous = folded;
    const bool countsAlone = word.empty() || folded == usualWordFolded;
    if (!token.hasMark() || (!countsAlone && repeats < 2))
      return;
    Candidate& candidate =
        byWord.try_emplace(folded, Candidate{word, token.span.first}).first->second;
    candidate.evidence += !countsAlone && repeats == 2 ? 2 : 1;
    candidate.hasOnlyFullStops = candidate.hasOnlyFullStops && token.mark == '.';
  });
  auto strongestFirst = byWord | std::views::values | std::ranges::to<std::vector>();
  std::ranges::sort(strongestFirst, std::greater(), [](const Candidate& each) {
    return std::tuple(each.evidence, each.isUsual(), each.word);
  });
  return strongestFirst;
}

} // namespace

bool Vocabulary::hasLettersOf(const Token& token) const {
  // The capital starts the usual word even where a comment runs into it.
  return token.letters == spelling || foldCase(token.letters) == folded ||
         (folded == usualWordFolded && token.letters.ends_with(usualWord));
}

std::string Vocabulary::spell(char first, char second) const {
  return fmt::format("{0}{1}{2}{0}{3}", spelling, first, spelling.empty() ? "" : " ", second);
}

std::optional<Vocabulary> findVocabulary(std::string_view text) {
  const std::size_t doubt = std::max<std::size_t>(brainfuckEvidence(text), 1);
  for (const Candidate& candidate : findCandidates(text)) {
    if (candidate.isUsual())
      return Vocabulary(usualWord);
    if (candidate.evidence > doubt ||
        (candidate.evidence >= conclusiveEvidence && !candidate.word.empty()))
      return Vocabulary(candidate.word);
  }
  return std::nullopt;
}

std::optional<ir::Position> findDisguisedOok(std::string_view text) {
  const std::size_t doubt = std::max<std::size_t>(brainfuckEvidence(text), 1);
  // This spares nearly every Brainfuck program the slower look.
  const auto isMark = [](char byte) { return byte == '.' || byte == '?' || byte == '!'; };
  if (static_cast<std::size_t>(std::ranges::count_if(text, isMark)) <= doubt)
    return std::nullopt;
  for (const Candidate& candidate : findCandidates(text))
    if (candidate.evidence > doubt && (candidate.isUsual() || !candidate.hasOnlyFullStops))
      return candidate.first;
  return std::nullopt;
}

} // namespace bfaot::frontend::ook
