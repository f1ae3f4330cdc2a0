// Which word a text uses in place of `Ook`, and whether it is Ook! at all.
#pragma once

#include "compiler/frontend/ook/tokens.h"

#include <optional>

namespace bfaot::frontend::ook {

class Vocabulary {
public:
  /// The empty word is that of the short form.
  explicit Vocabulary(std::string_view word) : spelling(word), folded(foldCase(word)) {}

  const std::string& word() const { return spelling; }
  /// Whether the token has the word's letters, with or without a mark.
  bool hasLettersOf(const Token& token) const;
  bool contains(const Token& token) const {
    return token.hasMark() && !token.inProse && hasLettersOf(token);
  }
  /// Spells a command, given as its two marks.
  std::string spell(char first, char second) const;

private:
  std::string spelling;
  std::u32string folded;
};

/// For a text that is said to be Ook!. Nothing if it has no word of the language.
std::optional<Vocabulary> findVocabulary(std::string_view text);

/// For a text that is said to be Brainfuck: where its first word of Ook! is, if it is Ook! instead.
std::optional<ir::Position> findDisguisedOok(std::string_view text);

} // namespace bfaot::frontend::ook
