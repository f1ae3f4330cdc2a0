// The words, numbers and strings of IR text.
//
// The first error is kept, and from then on the text seems to have ended. So the parsers above
// need not test each step: they wind down by themselves and ask for the error at the end.
#pragma once

#include "ir/located_error.h"
#include "ir/width.h"

#include <llvm/ADT/StringRef.h>

#include <optional>
#include <string>

namespace bfaot::ir {

class Scanner {
public:
  explicit Scanner(llvm::StringRef text);

  /// Of the next token.
  Position position() const;
  bool atEnd() const { return rest.empty(); }
  bool atNumber() const;
  /// A word must match whole; punctuation need only come next.
  bool at(llvm::StringRef token) const;

  bool accept(llvm::StringRef token);
  void expect(llvm::StringRef token);
  /// Also skips the blank lines after it.
  void expectLineEnd();
  void skipBlankLines();

  std::uint64_t number(std::uint64_t max);
  /// May be negative, and then wraps.
  Value value(Width width);
  Offset offset();
  /// An offset in brackets.
  Offset cell();
  std::string string();
  /// A number of 32 bits, as names and lines are.
  std::uint32_t index() { return static_cast<std::uint32_t>(number(UINT32_MAX)); }
  /// Empty if none comes next.
  Span span();
  /// One of the two must come next.
  bool isSecond(llvm::StringRef first, llvm::StringRef second);

  void fail(Position where, std::string message);
  void failExpecting(llvm::StringRef what);
  bool failed() const { return error.has_value(); }
  llvm::Error takeError();

private:
  /// Steps over a token and the blanks and comment after it.
  void advance(std::size_t length);
  char escapedByte();

  llvm::StringRef rest;
  const char* lineStart;
  std::uint32_t line = 1;
  std::optional<std::pair<Position, std::string>> error;
};

} // namespace bfaot::ir
