// Paths for lld's inputs and output: descriptors under /proc, or else temporary files.
#include "compiler/backend/link_files.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <deque>
#include <thread>
#include <utility>

namespace bfaot::backend {
namespace {

namespace fs = llvm::sys::fs;

constexpr std::string_view descriptorFolder = "/proc/self/fd/";

class Descriptor {
public:
  explicit Descriptor(int number) : number(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  void close() {
    if (number >= 0)
      ::close(std::exchange(number, -1));
  }
  int get() const { return number; }
  std::string path() const { return std::string(descriptorFolder) + std::to_string(number); }

private:
  int number;
};

struct TemporaryFiles {
  ~TemporaryFiles() {
    for (fs::TempFile& file : files)
      llvm::consumeError(file.discard());
  }

  llvm::Expected<fs::TempFile&> add() {
    llvm::SmallString<128> model;
    llvm::sys::path::system_temp_directory(/*erasedOnReboot=*/true, model);
    llvm::sys::path::append(model, "bfaot-%%%%%%%%");
    auto file = fs::TempFile::create(model, fs::owner_read | fs::owner_write);
    if (!file)
      return llvm::createFileError(llvm::sys::path::parent_path(model), file.takeError());
    return files.emplace_back(std::move(*file));
  }

  std::deque<fs::TempFile> files;
};

llvm::Error lastSystemError() {
  return llvm::errorCodeToError(llvm::errnoAsErrorCode());
}

llvm::Error writeAll(int descriptor, std::string_view bytes) {
  llvm::raw_fd_ostream stream(descriptor, /*shouldClose=*/false, /*unbuffered=*/true);
  stream << bytes;
  const std::error_code error = stream.error();
  stream.clear_error();
  return llvm::errorCodeToError(error);
}

} // namespace

bool canUseMemoryFiles() {
  return fs::is_directory(descriptorFolder);
}

llvm::Expected<std::string> withMemoryFiles(llvm::ArrayRef<std::string_view> inputs, PathUser use) {
  std::deque<Descriptor> files;
  std::vector<std::string> paths;
  for (const std::string_view bytes : inputs) {
    const Descriptor& file = files.emplace_back(memfd_create("bfaot", MFD_CLOEXEC));
    if (file.get() < 0)
      return lastSystemError();
    if (llvm::Error error = writeAll(file.get(), bytes))
      return error;
    paths.push_back(file.path());
  }

  // The output is a pipe, since lld would replace a regular file by renaming another over it.
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    return lastSystemError();
  const Descriptor readEnd(ends[0]);
  Descriptor writeEnd(ends[1]);
  llvm::SmallString<0> output;
  std::error_code readError;
  std::thread reader(
      [&] { readError = llvm::errorToErrorCode(fs::readNativeFileToEOF(readEnd.get(), output)); });
  llvm::Error error = use(paths, writeEnd.path());
  writeEnd.close();
  reader.join();
  if (error)
    return error;
  if (readError)
    return llvm::errorCodeToError(readError);
  return std::string(output);
}

llvm::Expected<std::string> withTemporaryFiles(llvm::ArrayRef<std::string_view> inputs,
                                               PathUser use) {
  TemporaryFiles files;
  std::vector<std::string> paths;
  for (const std::string_view bytes : inputs) {
    auto file = files.add();
    if (!file)
      return file.takeError();
    if (llvm::Error error = writeAll(file->FD, bytes))
      return llvm::createFileError(file->TmpName, std::move(error));
    paths.push_back(file->TmpName);
  }

  auto output = files.add();
  if (!output)
    return output.takeError();
  if (llvm::Error error = use(paths, output->TmpName))
    return error;
  const auto buffer = llvm::MemoryBuffer::getFile(output->TmpName);
  if (!buffer)
    return llvm::createFileError(output->TmpName, buffer.getError());
  return (*buffer)->getBuffer().str();
}

} // namespace bfaot::backend
