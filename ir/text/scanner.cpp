// Splits IR text into tokens as the parsers ask for them.
#include "ir/text/scanner.h"

#include "ir/limits.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::ir {
namespace {

bool isLineBreak(char c) {
  return c == '\n' || c == '\r';
}

} // namespace

Scanner::Scanner(llvm::StringRef text) : rest(text), lineStart(text.data()) {
  advance(0);
  skipBlankLines();
}

Position Scanner::position() const {
  return {line, static_cast<std::uint32_t>(rest.data() - lineStart) + 1};
}

bool Scanner::atNumber() const {
  return !atEnd() && (llvm::isDigit(rest.front()) || rest.front() == '-');
}

bool Scanner::at(llvm::StringRef token) const {
  if (!rest.starts_with(token))
    return false;
  return !llvm::isAlpha(token.front()) || rest.size() == token.size() ||
         !llvm::isAlnum(rest[token.size()]);
}

bool Scanner::accept(llvm::StringRef token) {
  if (!at(token))
    return false;
  advance(token.size());
  return true;
}

void Scanner::expect(llvm::StringRef token) {
  if (!accept(token))
    failExpecting("'" + token.str() + "'");
}

void Scanner::expectLineEnd() {
  if (!atEnd() && !isLineBreak(rest.front()))
    failExpecting("the end of the line");
  skipBlankLines();
}

void Scanner::skipBlankLines() {
  while (rest.consume_front("\r\n") || rest.consume_front("\n") || rest.consume_front("\r")) {
    ++line;
    lineStart = rest.data();
    advance(0);
  }
}

std::uint64_t Scanner::number(std::uint64_t max) {
  const llvm::StringRef digits = rest.take_while(llvm::isDigit);
  std::uint64_t result = 0;
  if (digits.empty()) {
    failExpecting("a number");
  } else if (digits.getAsInteger(10, result) || result > max) {
    fail(position(), fmt::format("this number is too large: the limit here is {}", max));
    result = 0;
  } else {
    advance(digits.size());
  }
  return result;
}

Value Scanner::value(Width width) {
  const bool negative = accept("-");
  const Value magnitude = number(width.max());
  return width.wrap(negative ? -magnitude : magnitude);
}

Offset Scanner::offset() {
  const bool negative = accept("-");
  const auto magnitude = static_cast<Offset>(number(maxOffset));
  return negative ? -magnitude : magnitude;
}

// span = "@" line ":" column ["-" line ":" column]
Span Scanner::span() {
  const auto lineAndColumn = [&] {
    const std::uint32_t lineNumber = index();
    expect(":");
    return Position{lineNumber, index()};
  };
  if (!accept("@"))
    return {};
  const Position first = lineAndColumn();
  return {first, accept("-") ? lineAndColumn() : first};
}

bool Scanner::isSecond(llvm::StringRef first, llvm::StringRef second) {
  if (accept(second))
    return true;
  if (!accept(first))
    failExpecting(fmt::format("'{}' or '{}'", first.str(), second.str()));
  return false;
}

Offset Scanner::cell() {
  expect("[");
  const Offset result = offset();
  expect("]");
  return result;
}

std::string Scanner::string() {
  const Position start = position();
  if (!rest.consume_front("\""))
    failExpecting("a string");
  std::string bytes;
  while (!atEnd() && !isLineBreak(rest.front()) && rest.front() != '"') {
    if (rest.front() == '\\') {
      bytes += escapedByte();
    } else {
      bytes += rest.front();
      rest = rest.drop_front();
    }
  }
  if (!accept("\""))
    fail(start, "this string has no closing quote");
  return bytes;
}

char Scanner::escapedByte() {
  for (const auto& [spelling, byte] :
       {std::pair{"\\n", '\n'}, {"\\t", '\t'}, {"\\\"", '"'}, {"\\\\", '\\'}})
    if (rest.consume_front(spelling))
      return byte;
  std::uint8_t byte = 0;
  if (rest.size() >= 4 && rest[1] == 'x' && llvm::tryGetHexFromNibbles(rest[2], rest[3], byte))
    rest = rest.drop_front(4);
  else
    fail(position(), R"(unknown escape: strings have \n, \t, \", \\ and \xHH)");
  return static_cast<char>(byte);
}

void Scanner::fail(Position where, std::string message) {
  if (!error)
    error = {where, std::move(message)};
  rest = rest.take_front(0);
}

void Scanner::failExpecting(llvm::StringRef what) {
  fail(position(), "expected " + what.str());
}

llvm::Error Scanner::takeError() {
  if (!error)
    return llvm::Error::success();
  return llvm::make_error<LocatedError>(error->first, std::move(error->second));
}

void Scanner::advance(std::size_t length) {
  rest = rest.drop_front(length).drop_while([](char c) { return c == ' ' || c == '\t'; });
  if (rest.starts_with("//"))
    rest = rest.drop_until(isLineBreak);
}

} // namespace bfaot::ir
