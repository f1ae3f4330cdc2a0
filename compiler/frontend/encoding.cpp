// Recognizes and decodes UTF-16 and UTF-32.
#include "compiler/frontend/encoding.h"

#include "compiler/frontend/lexer.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/Endian.h>

#include <array>

namespace bfaot::frontend {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  /// One code unit long.
  std::string_view mark;
  llvm::endianness order;

  std::size_t unitsIn(std::string_view bytes) const { return bytes.size() / mark.size(); }
  std::uint32_t unit(std::string_view bytes, std::size_t index) const {
    const char* start = &bytes[index * mark.size()];
    return mark.size() == 2 ? llvm::support::endian::read16(start, order)
                            : llvm::support::endian::read32(start, order);
  }
};

/// UTF-32 comes first, since both its mark and its text can pass for UTF-16.
constexpr std::array<WideEncoding, 4> wideEncodings = {{
    {"\xFF\xFE\0\0"sv, llvm::endianness::little},
    {"\0\0\xFE\xFF"sv, llvm::endianness::big},
    {"\xFF\xFE"sv, llvm::endianness::little},
    {"\xFE\xFF"sv, llvm::endianness::big},
}};

void appendUtf8(std::string& text, std::uint32_t code) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> buffer{};
  char* end = buffer.data();
  if (llvm::ConvertCodePointToUTF8(code, end))
    text.append(buffer.data(), end);
  else
    text += "\uFFFD";
}

/// LLVM's converters give up on a damaged character, but here that is only a comment.
std::string decodeWide(std::string_view bytes, const WideEncoding& encoding) {
  constexpr std::uint32_t payload = 0x3FF;
  const std::size_t count = encoding.unitsIn(bytes);
  std::string text;
  text.reserve(count);
  for (std::size_t at = 0; at < count; ++at) {
    std::uint32_t code = encoding.unit(bytes, at);
    if ((code & ~payload) == 0xD800 && at + 1 < count &&
        (encoding.unit(bytes, at + 1) & ~payload) == 0xDC00)
      code = 0x10000 + ((code & payload) << 10 | (encoding.unit(bytes, ++at) & payload));
    appendUtf8(text, code);
  }
  return text;
}

/// Binary files are full of control codes, and narrow programs of two commands in a row, which
/// would be a rare character.
bool isImplausible(std::uint32_t code) {
  if (code < ' ')
    return !llvm::isSpace(static_cast<char>(code)) && code != '\x1b';
  const auto high = static_cast<char>(code >> 8);
  // With a bracket for its high byte, it is an everyday Chinese character.
  return code > 0x10FFFF || (code <= 0xFFFF && isCommand(static_cast<char>(code)) &&
                             isCommand(high) && high != '[' && high != ']');
}

/// How many units are ASCII text; 0 if stray NULs in narrow text explain them better.
std::size_t evidenceFor(const WideEncoding& encoding, std::string_view bytes) {
  std::size_t units = encoding.unitsIn(bytes);
  // A terminator or padding says nothing.
  while (units > 1 && encoding.unit(bytes, units - 1) == 0 && encoding.unit(bytes, 0) < 0x80)
    --units;
  std::size_t ascii = 0;
  std::size_t implausible = 0;
  bool anyInARow = false;
  bool afterAscii = false;
  for (std::size_t at = 0; at < units; ++at) {
    const std::uint32_t code = encoding.unit(bytes, at);
    const auto byte = static_cast<char>(code);
    const bool isAscii = code < 0x80 && (llvm::isPrint(byte) || llvm::isSpace(byte));
    ascii += isAscii ? 1 : 0;
    implausible += isImplausible(code) ? 1 : 0;
    anyInARow = anyInARow || (isAscii && afterAscii);
    afterAscii = isAscii;
  }
  const bool areFrequent = ascii == units || (ascii > 1 && 4 * ascii >= units);
  return (anyInARow || areFrequent) && ascii > 4 * implausible ? ascii : 0;
}

/// Null for narrow text. That is also the answer in doubt, since it loses no command.
const WideEncoding* guessEncoding(std::string_view bytes) {
  if (!bytes.contains('\0'))
    return nullptr;
  const WideEncoding* best = nullptr;
  std::size_t toBeat = 0;
  for (const WideEncoding& encoding : wideEncodings)
    if (const std::size_t evidence = evidenceFor(encoding, bytes); evidence > toBeat) {
      best = &encoding;
      toBeat = evidence;
    }
  return best;
}

} // namespace

std::string decode(std::string bytes) {
  for (const WideEncoding& encoding : wideEncodings)
    if (bytes.starts_with(encoding.mark))
      return decodeWide(std::string_view(bytes).substr(encoding.mark.size()), encoding);
  if (constexpr std::string_view mark = "\xEF\xBB\xBF"; bytes.starts_with(mark))
    bytes.erase(0, mark.size());
  else if (const WideEncoding* encoding = guessEncoding(bytes))
    return decodeWide(bytes, *encoding);
  return bytes;
}

} // namespace bfaot::frontend
