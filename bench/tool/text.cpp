// Escapes for terminals, Markdown and XML.
#include "bench/tool/text.h"

#include "compiler/os/descriptor.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/raw_ostream.h>

#include <unistd.h>

namespace bfaot::bench {
namespace {

/// In bytes; 0 if the text starts with anything else, or with what XML forbids.
std::size_t lengthOfPrintableCharacter(llvm::StringRef text) {
  const llvm::UTF8* next = text.bytes_begin();
  llvm::UTF32 code = 0;
  if (llvm::convertUTF8Sequence(&next, text.bytes_end(), &code, llvm::strictConversion) !=
      llvm::conversionOK)
    return 0;
  const bool isControl = code < ' ' || (code >= 0x7F && code < 0xA0);
  return isControl || code == 0xFFFE || code == 0xFFFF ? 0 : next - text.bytes_begin();
}

/// Where the text would start a quotation or a list, were it to start a line.
std::size_t findBlockMarker(llvm::StringRef text) {
  const std::size_t start = text.size() - text.ltrim(' ').size();
  const std::size_t at = text.find_if_not(llvm::isDigit, start);
  if (at == llvm::StringRef::npos || text[at] == '>')
    return at;
  const bool isBullet = llvm::StringRef(at == start ? "-+" : ".)").contains(text[at]);
  return isBullet && text.substr(at + 1).starts_with(" ") ? at : llvm::StringRef::npos;
}

/// Where a renderer would see the start of a web address.
bool makesLink(llvm::StringRef text, std::size_t at) {
  return text.substr(at).starts_with("://") ||
         (text[at] == '.' && text.take_front(at).ends_with_insensitive("www"));
}

} // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = lengthOfPrintableCharacter(text);
    result += length > 0 ? std::string(text.substr(0, length))
                         : fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string escapeMarkdown(std::string_view text) {
  const std::string plain = printable(text);
  const std::size_t blockMarker = findBlockMarker(plain);
  std::string escaped;
  for (std::size_t at = 0; at < plain.size(); ++at) {
    if (llvm::StringRef("\\|~*_<`[]&#$@").contains(plain[at]) || at == blockMarker ||
        makesLink(plain, at))
      escaped += '\\';
    escaped += plain[at];
  }
  return escaped;
}

std::string escapeXml(std::string_view text) {
  std::string escaped;
  llvm::raw_string_ostream stream(escaped);
  llvm::printHTMLEscaped(printable(text), stream);
  return escaped;
}

void printToStandardError(std::string_view text) {
  std::ignore = os::writeAll(STDERR_FILENO, text);
}

} // namespace bfaot::bench
