// Files and scratch folders, on top of LLVM's support library.
#include "bench/system/files.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/raw_ostream.h>

namespace bfaot::bench {

llvm::Expected<std::string> readFile(const std::string& path) {
  const auto buffer = llvm::MemoryBuffer::getFile(path);
  if (!buffer)
    return llvm::createFileError(path, buffer.getError());
  return (*buffer)->getBuffer().str();
}

llvm::Error writeFile(const std::string& path, std::string_view bytes) {
  return llvm::writeToOutput(path, [&](llvm::raw_ostream& stream) {
    stream << bytes;
    return llvm::Error::success();
  });
}

llvm::Expected<ScratchFolder> ScratchFolder::create() {
  llvm::SmallString<128> path;
  std::error_code error = llvm::sys::fs::createUniqueDirectory("bfaot", path);
  if (!error)
    error = llvm::sys::fs::make_absolute(path);
  if (error)
    return llvm::createStringError("cannot make a temporary folder: " + error.message());
  return ScratchFolder(path.str().str());
}

ScratchFolder::~ScratchFolder() {
  if (!root.empty())
    std::ignore = llvm::sys::fs::remove_directories(root);
}

} // namespace bfaot::bench
