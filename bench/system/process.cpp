// Starts and watches processes. llvm::sys::ExecuteAndWait will not do: its time-outs are whole
// seconds on a process-wide alarm, and it leaves the children of a stopped process running.
#include "bench/system/process.h"

#include "bench/system/job_control.h"

#include <fmt/format.h>
#include <llvm/Support/Errno.h>
#include <llvm/Support/Program.h>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <future>

namespace bfaot::bench {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr std::chrono::milliseconds watchInterval{20};
constexpr std::chrono::seconds timeToObeySignal{10};

class MemoryFile {
public:
  MemoryFile() : descriptor(create()) {}
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor); }

  bool fill(std::string_view bytes) const {
    return pwrite(descriptor, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size());
  }

  std::uint64_t size() const {
    struct stat status = {};
    fstat(descriptor, &status);
    return status.st_size;
  }

  std::string contents(std::uint64_t limit) const {
    std::string bytes(std::min(size(), limit), '\0');
    bytes.resize(std::max<ssize_t>(0, pread(descriptor, bytes.data(), bytes.size(), 0)));
    return bytes;
  }

  const int descriptor;

private:
  /// Not one of the standard streams, which are free if this process was started without them.
  static int create() {
    const int lowest = memfd_create("stream", MFD_CLOEXEC);
    if (lowest < 0 || lowest > STDERR_FILENO)
      return lowest;
    const int moved = fcntl(lowest, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(lowest);
    return moved;
  }
};

struct Streams {
  MemoryFile in, out, err;
  /// Where the child notes when it calls exec, so that the fork does not count as its time.
  MemoryFile startTime;
  /// Where the child leaves errno if it cannot become the program.
  MemoryFile startError;
};

std::vector<std::string> environmentFor(const Command& command) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry)
    if (!command.environment.contains(llvm::StringRef(*entry).split('=').first.str()))
      entries.emplace_back(*entry);
  for (const auto& [name, value] : command.environment)
    if (value)
      entries.push_back(name + "=" + *value);
  return entries;
}

std::vector<char*> pointersTo(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& string : strings)
    pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Runs between fork and exec, so it must not allocate.
[[noreturn]] void becomeProgram(const char* path, char** arguments, char** environment,
                                const std::string& folder, const Streams& streams) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // A shell starts background jobs with some signals ignored, and exec would hand that on.
  for (int number = 1; number < NSIG; ++number)
    std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const Clock::time_point now = Clock::now();
  streams.startTime.fill({reinterpret_cast<const char*>(&now), sizeof now});
  if (dup2(streams.in.descriptor, STDIN_FILENO) >= 0 &&
      dup2(streams.out.descriptor, STDOUT_FILENO) >= 0 &&
      dup2(streams.err.descriptor, STDERR_FILENO) >= 0 &&
      (folder.empty() || chdir(folder.c_str()) == 0))
    execve(path, arguments, environment);
  const char error = static_cast<char>(errno);
  streams.startError.fill({&error, 1});
  _exit(127);
}

/// Stops the process at its limits, and says whether the limit was the time-out.
bool enforceLimits(pid_t child, const Command& command, const Streams& streams,
                   const std::future<void>& ended) {
  const auto start = Clock::now();
  while (ended.wait_for(watchInterval) == std::future_status::timeout) {
    const bool late = Seconds(Clock::now() - start).count() > command.timeoutSeconds;
    const bool flooding = std::max(streams.out.size(), streams.err.size()) > command.outputLimit;
    if (late || flooding || (command.cancel != nullptr && *command.cancel)) {
      kill(-child, command.stopSignal);
      kill(-child, SIGCONT);
      if (ended.wait_for(timeToObeySignal) == std::future_status::timeout)
        kill(-child, SIGKILL);
      return late;
    }
  }
  return false;
}

/// Says whether the child was stopped on the way. It stays a zombie until the last kill, so that
/// its id cannot pass to another process.
bool waitForExit(pid_t child) {
  for (bool wasStopped = false;; wasStopped = true) {
    siginfo_t info = {};
    llvm::sys::RetryAfterSignal(-1, waitid, P_PID, child, &info, WEXITED | WSTOPPED | WNOWAIT);
    if (info.si_code != CLD_STOPPED)
      return wasStopped;
    waitid(P_PID, child, &info, WSTOPPED | WNOHANG);
  }
}

ProcessResult awaitEnd(pid_t child, const Command& command, const Streams& streams, const Job& job,
                       Clock::time_point start) {
  std::promise<void> ended;
  auto timedOut = std::async(std::launch::async, enforceLimits, child, std::cref(command),
                             std::cref(streams), ended.get_future());
  const bool wasStopped = waitForExit(child);
  const Clock::time_point end = Clock::now();
  streams.startTime.contents(sizeof start).copy(reinterpret_cast<char*>(&start), sizeof start);
  ProcessResult result;
  result.seconds = Seconds(end - start).count();
  ended.set_value();
  result.timedOut = timedOut.get();
  // A child that stays stopped has timed out like any other that hangs.
  result.wasSuspended = job.wasSuspended() || (wasStopped && !result.timedOut);
  kill(-child, SIGKILL);

  int status = 0;
  rusage usage = {};
  llvm::sys::RetryAfterSignal(-1, wait4, child, &status, 0, &usage);
  result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  result.status = WIFSIGNALED(status) ? 128 + result.signal : WEXITSTATUS(status);
  result.peakBytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
  result.out = streams.out.contents(command.outputLimit);
  result.err = streams.err.contents(command.outputLimit);
  return result;
}

} // namespace

llvm::Expected<ProcessResult> runProcess(const Command& command) {
  const std::string& program = command.arguments.front();
  const auto failure = [&](int error) {
    return llvm::createStringError(
        fmt::format("cannot run '{}': {}", program, llvm::sys::StrError(error)));
  };
  const auto path = llvm::sys::findProgramByName(program);
  if (!path)
    return failure(ENOENT);

  const Streams streams;
  if (streams.startError.descriptor < 0 || !streams.in.fill(command.input))
    return failure(errno);
  std::vector<std::string> arguments = command.arguments;
  std::vector<std::string> environment = environmentFor(command);
  std::vector<char*> argumentPointers = pointersTo(arguments);
  std::vector<char*> environmentPointers = pointersTo(environment);

  // Where it is ignored, the kernel discards a child's status.
  std::signal(SIGCHLD, SIG_DFL);
  Job job;
  const auto start = Clock::now();
  const pid_t child = fork();
  if (child < 0)
    return failure(errno);
  if (child == 0)
    becomeProgram(path->c_str(), argumentPointers.data(), environmentPointers.data(),
                  command.folder, streams);
  // Both sides make the group, so that it exists whichever runs first.
  setpgid(child, child);
  job.setGroup(child);
  ProcessResult result = awaitEnd(child, command, streams, job, start);
  if (const std::string error = streams.startError.contents(1); !error.empty())
    return failure(static_cast<unsigned char>(error.front()));
  return result;
}

} // namespace bfaot::bench
