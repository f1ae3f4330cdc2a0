// The lexer for Ook!, with any word or none.
#pragma once

#include "compiler/frontend/lexer.h"
#include "compiler/frontend/ook/vocabulary.h"

#include <algorithm>
#include <vector>

namespace bfaot::frontend::ook {

/// A text's tokens, and which of them are words of the language.
class Reading {
public:
  Reading(std::string_view text, Vocabulary vocabulary);

  const Vocabulary& vocabulary() const { return words; }
  const std::vector<Token>& tokens() const { return allTokens; }
  bool isWord(std::size_t index) const { return wordFlags[index]; }
  std::size_t wordCount() const { return std::count(wordFlags.begin(), wordFlags.end(), true); }
  /// Whether the token has others beside it on its line, and none of those two is a word.
  bool standsInProse(std::size_t index) const;

  llvm::Error lex(CommandSink sink) const;

private:
  Vocabulary words;
  std::vector<Token> allTokens;
  std::vector<bool> wordFlags;
};

} // namespace bfaot::frontend::ook
