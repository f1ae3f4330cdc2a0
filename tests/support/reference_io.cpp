// UTF-8 is left to LLVM, so that the compiler's own code is held against another's.
#include "tests/support/reference_io.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

namespace bfaot::test {
namespace {

constexpr std::uint64_t replacement = UNI_REPLACEMENT_CHAR;

Input numbersIn(llvm::StringRef text) {
  Input input;
  for (text = text.ltrim(); !text.empty() && !input.endsBadly; text = text.ltrim()) {
    const bool negative = text.consume_front("-");
    if (!negative)
      text.consume_front("+");
    const llvm::StringRef digits = text.take_while(llvm::isDigit);
    text = text.drop_front(digits.size());
    std::uint64_t value = 0;
    for (const char digit : digits)
      value = (value * 10) + (digit - '0');
    input.endsBadly = digits.empty();
    if (!digits.empty())
      input.values.push_back(negative ? -value : value);
  }
  return input;
}

Input codePointsIn(const std::string& text, std::uint64_t largest) {
  std::vector<llvm::UTF32> codes(text.size());
  const auto* from = reinterpret_cast<const llvm::UTF8*>(text.data());
  llvm::UTF32* to = codes.data();
  llvm::ConvertUTF8toUTF32(&from, from + text.size(), &to, to + codes.size(),
                           llvm::lenientConversion);
  Input input{{codes.data(), to}};
  for (std::uint64_t& value : input.values)
    value = value > largest ? replacement : value;
  return input;
}

} // namespace

Input decodeInput(std::string bytes, const Dialect& dialect) {
  for (std::size_t at = 0; dialect.lineFeeds && at < bytes.size(); ++at)
    if (bytes[at] == '\r')
      bytes.replace(at, bytes[at + 1] == '\n' ? 2 : 1, "\n");
  if (dialect.io != Io::Bytes)
    return dialect.io == Io::Utf8 ? codePointsIn(bytes, dialect.maxValue()) : numbersIn(bytes);
  const llvm::ArrayRef<std::uint8_t> values = llvm::arrayRefFromStringRef(bytes);
  return {{values.begin(), values.end()}};
}

std::string encodeOutput(std::uint64_t value, Io io) {
  if (io != Io::Utf8)
    return io == Io::Bytes ? std::string(1, static_cast<char>(value))
                           : std::to_string(value) + "\n";
  std::string bytes(UNI_MAX_UTF8_BYTES_PER_CODE_POINT, '\0');
  char* end = bytes.data();
  if (value > UNI_MAX_LEGAL_UTF32 || !llvm::ConvertCodePointToUTF8(value, end))
    return encodeOutput(replacement, io);
  return {bytes.data(), end};
}

} // namespace bfaot::test
