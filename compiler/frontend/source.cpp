// Loads and decodes source files.
#include "compiler/frontend/source.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/Endian.h>
#include <llvm/Support/FileSystem.h>

#include <array>
#include <poll.h>
#include <vector>

namespace bfaot::frontend {
namespace {

namespace fs = llvm::sys::fs;
using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view mark;
  llvm::endianness order;
};

/// The mark is one code unit long. UTF-32 comes first, since its mark begins like UTF-16's.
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
  const std::size_t size = encoding.mark.size();
  const auto unitAt = [&](std::size_t at) -> std::uint32_t {
    return size == 2 ? llvm::support::endian::read16(&bytes[at], encoding.order)
                     : llvm::support::endian::read32(&bytes[at], encoding.order);
  };
  constexpr std::uint32_t payload = 0x3FF;
  std::string text;
  text.reserve(bytes.size() / size);
  for (std::size_t at = size; at + size <= bytes.size(); at += size) {
    std::uint32_t code = unitAt(at);
    if ((code & ~payload) == 0xD800 && at + 2 * size <= bytes.size() &&
        (unitAt(at + size) & ~payload) == 0xDC00) {
      at += size;
      code = 0x10000 + ((code & payload) << 10 | (unitAt(at) & payload));
    }
    appendUtf8(text, code);
  }
  return text;
}

llvm::Error tooLarge() {
  return llvm::createStringError(
      fmt::format("it is larger than the limit of {} MiB", maxSourceBytes >> 20));
}

llvm::Expected<std::string> readAll(fs::file_t file) {
  if (fs::file_status status; !fs::status(file, status) && status.getSize() > maxSourceBytes)
    return tooLarge();
  // One growing string would copy an endless input over and over before it met the limit.
  std::vector<std::string> pieces;
  std::array<char, 65536> buffer{};
  for (std::size_t total = 0; total <= maxSourceBytes; total += pieces.back().size()) {
    // Standard input may be non-blocking, and then a read that comes too early fails.
    pollfd readable{file, POLLIN, 0};
    poll(&readable, 1, -1);
    llvm::Expected<std::size_t> count = fs::readNativeFile(file, buffer);
    if (!count)
      return count.takeError();
    if (*count == 0)
      return llvm::join(pieces, "");
    pieces.emplace_back(buffer.data(), *count);
  }
  return tooLarge();
}

llvm::Expected<std::string> readPath(const std::string& path) {
  if (path == "-")
    return readAll(fs::getStdinHandle());
  llvm::Expected<fs::file_t> file = fs::openNativeFileForRead(path);
  if (!file)
    return file.takeError();
  llvm::Expected<std::string> bytes = readAll(*file);
  std::ignore = fs::closeFile(*file);
  return bytes;
}

} // namespace

std::string decode(std::string bytes) {
  for (const WideEncoding& encoding : wideEncodings)
    if (bytes.starts_with(encoding.mark))
      return decodeWide(bytes, encoding);
  if (constexpr std::string_view mark = "\xEF\xBB\xBF"; bytes.starts_with(mark))
    bytes.erase(0, mark.size());
  return bytes;
}

llvm::Expected<Source> loadSource(const std::string& path) {
  std::string name = path == "-" ? "<stdin>" : path;
  llvm::Expected<std::string> bytes = readPath(path);
  if (!bytes)
    return llvm::createStringError(
        fmt::format("cannot read '{}': {}", name, llvm::toString(bytes.takeError())));
  return Source{std::move(name), decode(std::move(*bytes))};
}

} // namespace bfaot::frontend
