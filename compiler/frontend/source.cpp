// Loads source files.
#include "compiler/frontend/source.h"

#include "compiler/frontend/encoding.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <array>
#include <poll.h>
#include <vector>

namespace bfaot::frontend {
namespace {

namespace fs = llvm::sys::fs;

llvm::Error tooLarge() {
  return llvm::createStringError(
      fmt::format("it is larger than the limit of {} MiB", maxSourceBytes >> 20));
}

llvm::Expected<std::string> readAll(fs::file_t file) {
  fs::file_status status;
  const std::uint64_t size = fs::status(file, status) ? 0 : status.getSize();
  if (size > maxSourceBytes)
    return tooLarge();
  // One growing string would copy an endless input over and over before it met the limit.
  std::vector<std::string> pieces(1);
  pieces.back().reserve(size);
  std::array<char, 65536> buffer{};
  for (std::size_t total = 0; total <= maxSourceBytes;) {
    // Standard input may be non-blocking, and then a read that comes too early fails.
    pollfd readable{file, POLLIN, 0};
    poll(&readable, 1, -1);
    llvm::Expected<std::size_t> count = fs::readNativeFile(file, buffer);
    if (!count)
      return count.takeError();
    if (*count == 0)
      return pieces.size() == 1 ? std::move(pieces.back()) : llvm::join(pieces, "");
    total += *count;
    (total <= size ? pieces.back() : pieces.emplace_back()).append(buffer.data(), *count);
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

std::string nameOf(const std::string& path) {
  return path == "-" ? "<stdin>" : path;
}

} // namespace

llvm::Expected<std::string> readFile(const std::string& path) {
  llvm::Expected<std::string> bytes = readPath(path);
  if (!bytes)
    return llvm::createStringError(
        fmt::format("cannot read '{}': {}", nameOf(path), llvm::toString(bytes.takeError())));
  return bytes;
}

llvm::Expected<Source> loadSource(const std::string& path) {
  llvm::Expected<std::string> bytes = readFile(path);
  if (!bytes)
    return bytes.takeError();
  return Source{nameOf(path), decode(std::move(*bytes))};
}

} // namespace bfaot::frontend
