// Writes or runs the compiler's result.
#include "compiler/driver/output.h"

#include <fmt/core.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Process.h>

#include <array>
#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

namespace bfaot::driver {
namespace {

namespace fs = llvm::sys::fs;
using Path = std::filesystem::path;

/// Holds back every signal that can be, until the end of the scope.
class SignalsDeferred {
public:
  SignalsDeferred() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
  }
  ~SignalsDeferred() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }

private:
  sigset_t before{};
};

/// `-` means `stream`. A missing file gives a status that says so.
fs::file_status statusOf(const std::string& path, int stream) {
  fs::file_status status;
  std::ignore = path == "-" ? fs::status(stream, status) : fs::status(path, status);
  return status;
}

bool isSameFile(const fs::file_status& a, const fs::file_status& b) {
  return fs::exists(a) && fs::exists(b) && fs::equivalent(a, b);
}

/// Also true of /dev/stdout, which must be written to, not replaced.
bool isStandardOutput(const std::string& output) {
  return output == "-" || (output.starts_with("/dev/") &&
                           isSameFile(statusOf(output, -1), statusOf("-", STDOUT_FILENO)));
}

/// The output goes where a symbolic link points, even if nothing is there yet.
Path followLinks(Path path) {
  constexpr int maxLinks = 40;
  for (int link = 0; link < maxLinks; ++link) {
    std::error_code notALink;
    const Path target = std::filesystem::read_symlink(path, notALink);
    if (notALink)
      break;
    path = path.parent_path() / target;
  }
  return path;
}

std::error_code mayWrite(const Path& path) {
  return fs::access(path.string(), fs::AccessMode::Write);
}

std::error_code writeAndClose(int descriptor, std::string_view bytes) {
  const std::error_code writeError = writeAll(descriptor, bytes);
  const std::error_code closeError = fs::closeFile(descriptor);
  return writeError ? writeError : closeError;
}

std::error_code writeDevice(const std::string& path, std::string_view bytes) {
  int descriptor = -1;
  if (const std::error_code error = fs::openFileForWrite(path, descriptor, fs::CD_OpenExisting))
    return error;
  return writeAndClose(descriptor, bytes);
}

std::error_code replaceFile(const Path& path, std::string_view bytes, bool executable) {
  const std::string temporary =
      path.parent_path() /
      fmt::format(".bfaot-{}-{:x}", getpid(), llvm::sys::Process::GetRandomNumber());
  const SignalsDeferred uninterrupted;
  int descriptor = -1;
  if (const std::error_code error = fs::openFileForWrite(temporary, descriptor, fs::CD_CreateNew,
                                                         fs::OF_None, executable ? 0777 : 0666))
    return error;
  std::error_code error = writeAndClose(descriptor, bytes);
  if (!error)
    error = fs::rename(temporary, path.string());
  if (error)
    std::ignore = fs::remove(temporary);
  return error;
}

llvm::Error writeFailure(const std::string& output, std::error_code error) {
  if (!error)
    return llvm::Error::success();
  return llvm::createStringError(
      error,
      fmt::format("cannot write {}: {}", output == "-" ? "to standard output" : "'" + output + "'",
                  error.message()));
}

} // namespace

std::error_code writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    if (const ssize_t written = write(descriptor, bytes.data(), bytes.size()); written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return llvm::errnoAsErrorCode();
    }
  }
  return {};
}

llvm::Error checkOutput(const std::string& output, const std::string& input) {
  const fs::file_status status = statusOf(output, STDOUT_FILENO);
  if (fs::is_regular_file(status) && isSameFile(status, statusOf(input, STDIN_FILENO)))
    return llvm::createStringError(
        fmt::format("the output '{}' would overwrite the source; name another with -o", output));
  if (isStandardOutput(output))
    return llvm::Error::success();
  if (fs::is_directory(status))
    return writeFailure(output, std::make_error_code(std::errc::is_a_directory));
  return writeFailure(
      output,
      mayWrite(fs::exists(status) ? Path(output) : followLinks(output).parent_path() / "."));
}

llvm::Error writeOutput(const std::string& output, std::string_view bytes, bool executable) {
  // Passing a limit on file size is then an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  if (isStandardOutput(output))
    return writeFailure(output, writeAll(STDOUT_FILENO, bytes));
  if (fs::is_other(statusOf(output, -1)))
    return writeFailure(output, writeDevice(output, bytes));
  return writeFailure(output, replaceFile(followLinks(output), bytes, executable));
}

llvm::Error execute(std::string_view image, std::string name) {
  const int descriptor = memfd_create("bfaot", MFD_CLOEXEC);
  std::error_code error = descriptor < 0 ? llvm::errnoAsErrorCode() : writeAll(descriptor, image);
  if (!error) {
    const std::array<char*, 2> arguments = {name.data(), nullptr};
    fexecve(descriptor, arguments.data(), environ);
    error = llvm::errnoAsErrorCode();
  }
  return llvm::createStringError(error, "cannot run the program: " + error.message());
}

} // namespace bfaot::driver
