// Finds out what a path leads to, and writes to it in the way that suits it.
#include "compiler/os/output_file.h"

#include "compiler/os/descriptor.h"
#include "compiler/os/signals_deferred.h"

#include <fmt/core.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Process.h>

#include <fcntl.h>
#include <filesystem>
#include <linux/magic.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace bfaot::os {
namespace {

namespace fs = llvm::sys::fs;
using Path = std::filesystem::path;

struct Destination {
  /// With its links followed.
  Path path;
  /// Set if the path names one of this process's.
  std::optional<int> descriptor = std::nullopt;
};

Path folderOf(const Path& path) {
  return path.parent_path() / ".";
}

std::optional<int> descriptorNamedBy(const Path& path) {
  int number = -1;
  if (llvm::StringRef(path.filename().string()).getAsInteger(10, number))
    return std::nullopt;
  // The spelling is enough where /proc is not mounted.
  for (const char* folder : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"})
    if (path.parent_path() == folder || fs::equivalent(folderOf(path).string(), folder))
      return number;
  return std::nullopt;
}

/// A link in there leads to an open file, not to the name that it shows.
bool isInProc(const Path& path) {
  struct statfs system = {};
  return statfs(folderOf(path).c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

/// The output goes where a symbolic link points, even if nothing is there yet.
Destination resolve(const std::string& output) {
  if (output == "-")
    return {output, STDOUT_FILENO};
  constexpr int maxLinks = 40;
  Path path = output;
  for (int link = 0; link < maxLinks && !descriptorNamedBy(path) && !isInProc(path); ++link) {
    std::error_code notALink;
    const Path target = std::filesystem::read_symlink(path, notALink);
    if (notALink)
      break;
    path = path.parent_path() / target;
  }
  return {path, descriptorNamedBy(path)};
}

/// A missing file gives a status that says so.
fs::file_status statusOf(const Destination& place) {
  fs::file_status status;
  std::ignore = place.descriptor ? fs::status(*place.descriptor, status)
                                 : fs::status(place.path.string(), status);
  return status;
}

std::error_code findObstacle(const Destination& place) {
  if (place.descriptor) {
    const int flags = fcntl(*place.descriptor, F_GETFL);
    const bool isWritable = flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
    return isWritable ? std::error_code() : make_error_code(std::errc::bad_file_descriptor);
  }
  fs::file_status status;
  const std::error_code error = fs::status(place.path.string(), status);
  if (error == std::errc::no_such_file_or_directory)
    return fs::access(folderOf(place.path).string(), fs::AccessMode::Write);
  if (error)
    return error;
  if (fs::is_directory(status))
    return make_error_code(std::errc::is_a_directory);
  if (status.type() == fs::file_type::socket_file)
    return make_error_code(std::errc::no_such_device_or_address);
  return fs::access(place.path.string(), fs::AccessMode::Write);
}

std::error_code writeAndClose(Descriptor file, std::string_view bytes) {
  const std::error_code error = writeAll(file.get(), bytes);
  return error ? error : file.close();
}

std::error_code writeDevice(const Path& path, std::string_view bytes) {
  Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
  return device ? writeAndClose(std::move(device), bytes) : llvm::errnoAsErrorCode();
}

std::error_code replaceFile(const Path& path, std::string_view bytes, bool executable) {
  const std::string temporary =
      path.parent_path() /
      fmt::format(".bfaot-{}-{:x}", getpid(), llvm::sys::Process::GetRandomNumber());
  Descriptor file(
      open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, executable ? 0777 : 0666));
  if (!file)
    return llvm::errnoAsErrorCode();
  std::error_code error = writeAndClose(std::move(file), bytes);
  if (!error)
    error = fs::rename(temporary, path.string());
  if (error)
    std::ignore = fs::remove(temporary);
  return error;
}

/// Fails, with the file untouched, for the reasons for which a write would stop halfway.
std::error_code reserveRoom(const Descriptor& file, std::size_t size) {
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur)
    return make_error_code(std::errc::file_too_large);
  if (fallocate(file.get(), FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(size)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT))
    return llvm::errnoAsErrorCode();
  return {};
}

/// Whoever may read the file may then run it. Only its owner can see to that.
void makeExecutable(const Descriptor& file) {
  if (struct stat status = {}; fstat(file.get(), &status) == 0)
    fchmod(file.get(), (status.st_mode & 0777) | (status.st_mode & 0444) >> 2);
}

std::error_code overwriteFile(const Path& path, std::string_view bytes, bool executable) {
  Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file)
    return llvm::errnoAsErrorCode();
  if (const std::error_code error = reserveRoom(file, bytes.size()))
    return error;
  if (const std::error_code error = fs::resize_file(file.get(), bytes.size()))
    return error;
  if (executable)
    makeExecutable(file);
  return writeAndClose(std::move(file), bytes);
}

/// What a mount point, a closed or sticky folder and a read-only file system around it give.
bool forbidsOnlyReplacing(std::error_code error) {
  using enum std::errc;
  return error == device_or_resource_busy || error == permission_denied ||
         error == operation_not_permitted || error == read_only_file_system;
}

std::error_code write(const Destination& place, std::string_view bytes, bool executable) {
  if (const std::error_code error = findObstacle(place))
    return error;
  if (place.descriptor)
    return writeAll(*place.descriptor, bytes);
  const fs::file_status status = statusOf(place);
  if (fs::is_other(status))
    return writeDevice(place.path, bytes);

  const SignalsDeferred uninterrupted;
  if (!isInProc(place.path))
    if (const std::error_code error = replaceFile(place.path, bytes, executable);
        !fs::exists(status) || !forbidsOnlyReplacing(error))
      return error;
  return overwriteFile(place.path, bytes, executable);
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

llvm::Error checkWritable(const std::string& output) {
  return writeFailure(output, findObstacle(resolve(output)));
}

llvm::Error writeOutput(const std::string& output, std::string_view bytes, bool executable) {
  // Passing a limit on file size is then an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  return writeFailure(output, write(resolve(output), bytes, executable));
}

bool wouldOverwrite(const std::string& output, const std::string& input) {
  const fs::file_status written = statusOf(resolve(output));
  const fs::file_status read =
      statusOf({input, input == "-" ? std::optional(STDIN_FILENO) : std::nullopt});
  return fs::is_regular_file(written) && fs::exists(read) && fs::equivalent(written, read);
}

bool isStandardOutput(const std::string& output) {
  return resolve(output).descriptor == STDOUT_FILENO;
}

} // namespace bfaot::os
