#include "compiler/driver/trials/runner.h"

#include "compiler/driver/execute.h"
#include "compiler/os/descriptor.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/Support/Errno.h>
#include <llvm/Support/FileSystem.h>

#include <csignal>
#include <deque>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bfaot::driver {
namespace {

constexpr rlim_t mostBytes = mebibytesOfTrial << 20;

llvm::Error cannotRun(std::error_code error = llvm::errnoAsErrorCode()) {
  return llvm::createStringError(error, "cannot run the program: " + error.message());
}

/// Its three streams are files in memory, so it never waits for this process.
struct Child {
  explicit Child(std::size_t index) : index(index), streams(STDERR_FILENO + 1) {}

  std::size_t index;
  std::vector<os::Descriptor> streams;
  pid_t process = 0;

  llvm::Error start(std::string_view image, std::string_view input) {
    for (os::Descriptor& stream : streams) {
      stream = os::Descriptor(memfd_create("bfaot", MFD_CLOEXEC));
      if (!stream)
        return cannotRun();
    }
    if (const std::error_code error = os::writeAll(streams[STDIN_FILENO].get(), input))
      return cannotRun(error);
    lseek(streams[STDIN_FILENO].get(), 0, SEEK_SET);
    process = fork();
    if (process == 0)
      become(image);
    return process < 0 ? cannotRun() : llvm::Error::success();
  }

  [[noreturn]] void become(std::string_view image) const {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int number = STDERR_FILENO; number >= 0; --number)
      dup2(streams[number].get(), number);
    // The first signal lets the program deliver its output.
    const rlimit time = {secondsOfTrial, secondsOfTrial + 1};
    const rlimit size = {mostBytes, mostBytes};
    const rlimit none = {0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_FSIZE, &size);
    setrlimit(RLIMIT_CORE, &none);
    std::ignore = os::writeAll(STDERR_FILENO, llvm::toString(execute(image, "trial")));
    _exit(BFAOT_FAILURE);
  }

  std::string contents(int stream) const {
    std::string bytes(std::max<off_t>(lseek(streams[stream].get(), 0, SEEK_END), 0), '\0');
    bytes.resize(std::max<ssize_t>(pread(streams[stream].get(), bytes.data(), bytes.size(), 0), 0));
    return bytes;
  }

  Outcome finish() const {
    using enum Outcome::Ending;
    int status = 0;
    llvm::sys::RetryAfterSignal(-1, waitpid, process, &status, 0);
    const std::string errors = contents(STDERR_FILENO);
    Outcome outcome = {Fault, contents(STDOUT_FILENO), errors.substr(0, errors.find('\n'))};
    // A program gives back what it has not read.
    outcome.bytesRead = lseek(streams[STDIN_FILENO].get(), 0, SEEK_CUR);
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGKILL))
      outcome.ending = OutOfTime;
    else if (WIFSIGNALED(status))
      outcome.complaint = strsignal(WTERMSIG(status));
    else if (WEXITSTATUS(status) == BFAOT_SUCCESS)
      outcome.ending = Finished;
    else if (WEXITSTATUS(status) == BFAOT_OUT_OF_STEPS)
      outcome.ending = OutOfSteps;
    else if (outcome.output.size() >= mostBytes)
      outcome.ending = TooMuchOutput;
    return outcome;
  }
};

} // namespace

llvm::Expected<std::vector<Outcome>> runAll(llvm::ArrayRef<std::string> images,
                                            std::string_view input, unsigned jobs) {
  // If it were ignored, as a parent may leave it, no status could be had.
  std::signal(SIGCHLD, SIG_DFL);
  std::vector<Outcome> outcomes(images.size());
  std::deque<Child> running;
  const auto finishUntil = [&](std::size_t left) {
    for (; running.size() > left; running.pop_front())
      outcomes[running.front().index] = running.front().finish();
  };
  const auto firstCopyOf = [&](std::size_t index) -> std::size_t {
    return llvm::find(images, images[index]) - images.begin();
  };
  for (std::size_t index = 0; index < images.size(); ++index) {
    if (firstCopyOf(index) != index)
      continue;
    finishUntil(jobs - 1);
    if (llvm::Error error = running.emplace_back(index).start(images[index], input))
      return error;
  }
  finishUntil(0);
  for (std::size_t index = 0; index < images.size(); ++index)
    outcomes[index] = outcomes[firstCopyOf(index)];
  return outcomes;
}

} // namespace bfaot::driver
