// Cuts text into the pieces that may be words of Ook!, before it is known which word it uses.
#pragma once

#include "ir/span.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>
#include <string_view>

namespace bfaot::frontend::ook {

/// Letters and the mark that follows them, either of which may be missing.
struct Token {
  std::string_view letters;
  ir::Span span;
  /// `.`, `?`, `!`, or 0. Without letters, it may also be `#`, or 0 for a lookalike of a mark.
  char mark = 0;
  /// Of a mark without letters: whether it is punctuation, as in `wait...` or `.ook`.
  bool inProse = false;
  /// Of a mark without letters: whether only blanks and other marks touch it, and it is no part of
  /// a ruler of one mark.
  bool standsFree = false;

  bool hasMark() const { return mark != 0 && mark != '#'; }
};

void forEachToken(std::string_view text, llvm::function_ref<void(const Token&)> visit);

/// The same string for the letters in any case.
std::u32string foldCase(std::string_view letters);

} // namespace bfaot::frontend::ook
