// Paths for lld's inputs and output: pipes under /proc, or else temporary files. Files in memory
// would count against a limit on file size, and lld would replace one by renaming another over it.
#include "compiler/backend/link_files.h"

#include "compiler/os/descriptor.h"
#include "compiler/os/threads.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <deque>

namespace bfaot::backend {
namespace {

namespace fs = llvm::sys::fs;

constexpr std::string_view descriptorFolder = "/proc/self/fd/";

/// A pipe with lld at one end and a thread at the other.
class ServedPipe {
public:
  enum class Flow : std::uint8_t { ToLinker, FromLinker };

  ServedPipe(Flow flow, std::function<void(int)> serve) {
    constexpr std::size_t stackBytes = std::size_t{256} << 10;
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
      return;
    linkerEnd = os::Descriptor(ends[flow == Flow::ToLinker ? 0 : 1]);
    ownEnd = os::Descriptor(ends[flow == Flow::ToLinker ? 1 : 0]);
    thread.emplace(stackBytes, [this, serve = std::move(serve)] {
      serve(ownEnd.get());
      std::ignore = ownEnd.close();
    });
  }

  bool works() const { return thread && thread->hasStarted(); }
  std::string path() const {
    return std::string(descriptorFolder) + std::to_string(linkerEnd.get());
  }

private:
  // The last goes first, which ends the thread's work if lld has left it waiting.
  os::Descriptor ownEnd;
  std::optional<os::Thread> thread;
  os::Descriptor linkerEnd;
};

/// Nothing if the system has no pipes, threads or paths for it.
std::optional<llvm::Expected<std::string>> tryWithPipes(llvm::ArrayRef<std::string_view> inputs,
                                                        PathUser use) {
  if (!fs::is_directory(descriptorFolder))
    return std::nullopt;
  llvm::SmallString<0> output;
  std::error_code readError;
  std::deque<ServedPipe> pipes;
  std::vector<std::string> paths;
  for (const std::string_view bytes : inputs) {
    // This fails only if lld stops reading, and then lld says why.
    pipes.emplace_back(ServedPipe::Flow::ToLinker,
                       [bytes](int pipe) { std::ignore = os::writeAll(pipe, bytes); });
    paths.push_back(pipes.back().path());
  }
  pipes.emplace_back(ServedPipe::Flow::FromLinker, [&](int pipe) {
    readError = llvm::errorToErrorCode(fs::readNativeFileToEOF(pipe, output));
  });
  if (!llvm::all_of(pipes, std::mem_fn(&ServedPipe::works)))
    return std::nullopt;

  if (llvm::Error error = use(paths, pipes.back().path()))
    return llvm::Expected<std::string>(std::move(error));
  pipes.clear();
  if (readError)
    return llvm::Expected<std::string>(llvm::errorCodeToError(readError));
  return llvm::Expected<std::string>(std::string(output));
}

struct TemporaryFiles {
  ~TemporaryFiles() {
    for (fs::TempFile& file : files)
      llvm::consumeError(file.discard());
  }

  llvm::Expected<fs::TempFile&> add() {
    llvm::SmallString<128> model;
    llvm::sys::path::system_temp_directory(/*erasedOnReboot=*/true, model);
    // LLVM and lld fill in every % of a path, also those of its folder.
    if (model.str().contains('%'))
      model = "/tmp";
    llvm::sys::path::append(model, "bfaot-%%%%%%%%");
    auto file = fs::TempFile::create(model, fs::owner_read | fs::owner_write);
    if (!file)
      return llvm::createFileError(llvm::sys::path::parent_path(model), file.takeError());
    return files.emplace_back(std::move(*file));
  }

  std::deque<fs::TempFile> files;
};

} // namespace

llvm::Expected<std::string> withMemoryFiles(llvm::ArrayRef<std::string_view> inputs, PathUser use) {
  if (auto result = tryWithPipes(inputs, use))
    return std::move(*result);
  return withTemporaryFiles(inputs, use);
}

llvm::Expected<std::string> withTemporaryFiles(llvm::ArrayRef<std::string_view> inputs,
                                               PathUser use) {
  TemporaryFiles files;
  std::vector<std::string> paths;
  for (const std::string_view bytes : inputs) {
    auto file = files.add();
    if (!file)
      return file.takeError();
    if (const std::error_code error = os::writeAll(file->FD, bytes))
      return llvm::createFileError(file->TmpName, error);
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
