// Files and scratch folders, on top of LLVM's support library.
#include "bench/system/files.h"

#include "compiler/os/output_file.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include <cstdlib>

namespace bfaot::bench {

llvm::Expected<std::string> readFile(const std::string& path) {
  const auto buffer = llvm::MemoryBuffer::getFile(path);
  if (!buffer)
    return llvm::createFileError(path, buffer.getError());
  return (*buffer)->getBuffer().str();
}

llvm::Error writeFile(const std::string& path, std::string_view bytes) {
  return os::writeOutput(path, bytes);
}

llvm::Expected<ScratchFolder> ScratchFolder::create() {
  llvm::SmallString<128> path;
  llvm::sys::path::system_temp_directory(/*erasedOnReboot=*/true, path);
  llvm::sys::path::append(path, "bfaot-XXXXXX");
  std::error_code error = llvm::sys::fs::make_absolute(path);
  // LLVM's own way would fill in a % in TMPDIR too.
  std::string root(path);
  if (!error && mkdtemp(root.data()) == nullptr)
    error = llvm::errnoAsErrorCode();
  if (error)
    return llvm::createStringError("cannot make a temporary folder: " + error.message());
  return ScratchFolder(std::move(root));
}

ScratchFolder::~ScratchFolder() {
  if (!root.empty())
    std::ignore = llvm::sys::fs::remove_directories(root);
}

} // namespace bfaot::bench
