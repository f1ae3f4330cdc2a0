// Channels and running processes, on POSIX calls and /proc.
#include "tests/runtime/child.h"

#include <gtest/gtest.h>

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <iterator>
#include <thread>
#include <utility>

namespace bfaot::test {
namespace {

constexpr int patienceMilliseconds = 60'000;

// Fields of /proc/PID/stat, from 0.
constexpr std::size_t stateField = 2;
constexpr std::size_t userTicksField = 13;

bool waitForEvent(int descriptor, short event) {
  pollfd request = {descriptor, event, 0};
  const bool ready = poll(&request, 1, patienceMilliseconds) == 1;
  EXPECT_TRUE(ready) << "the process left a channel waiting";
  return ready;
}

} // namespace

bool waitUntil(const char* what, llvm::function_ref<bool()> condition) {
  for (int waited = 0; waited < patienceMilliseconds; ++waited) {
    if (condition())
      return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  ADD_FAILURE() << "the process never " << what;
  return false;
}

Channel::Channel(Kind kind) {
  std::array<int, 2> ends = {-1, -1};
  if (kind == Kind::Terminal) {
    EXPECT_EQ(openpty(ends.data(), &ends[1], nullptr, nullptr, nullptr), 0);
  } else if (kind == Kind::InterruptibleSocket) {
    EXPECT_EQ(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
    const timeval hour = {3600, 0};
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &hour, sizeof hour);
    setsockopt(ends[1], SOL_SOCKET, SO_SNDTIMEO, &hour, sizeof hour);
  } else {
    EXPECT_EQ(pipe2(ends.data(), kind == Kind::NonBlockingPipe ? O_NONBLOCK : 0), 0);
    // The smallest pipe, which takes only a part of each write.
    fcntl(ends[0], F_SETPIPE_SZ, 1);
  }
  for (const int end : ends)
    fcntl(end, F_SETFD, FD_CLOEXEC);
  readEnd = ends[0];
  writeEnd = ends[1];
}

Channel::~Channel() {
  closeReadEnd();
  closeWriteEnd();
}

void Channel::send(std::string_view bytes) const {
  while (!bytes.empty() && waitForEvent(writeEnd, POLLOUT)) {
    const ssize_t count =
        write(writeEnd, bytes.data(), std::min<std::size_t>(bytes.size(), PIPE_BUF));
    ASSERT_GT(count, 0);
    bytes.remove_prefix(count);
  }
}

std::string Channel::receive(std::size_t count) const {
  std::string bytes;
  std::array<char, 4096> buffer = {};
  while (bytes.size() < count && waitForEvent(readEnd, POLLIN)) {
    const ssize_t got = read(readEnd, buffer.data(), std::min(buffer.size(), count - bytes.size()));
    if (got <= 0)
      break;
    bytes.append(buffer.data(), got);
  }
  return bytes;
}

void Channel::waitForBytes() const {
  waitForEvent(readEnd, POLLIN);
}

void Channel::closeReadEnd() {
  close(std::exchange(readEnd, -1));
}

void Channel::closeWriteEnd() {
  close(std::exchange(writeEnd, -1));
}

Child::Child(std::vector<std::string> arguments, const Channel& input, Channel& output) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& text) { return text.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.readEnd, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.writeEnd, STDOUT_FILENO);
  const std::string errorPath = folder.write("err", "");
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errorPath.c_str(), O_WRONLY, 0);

  // Whatever started the tests may have had them ignore some signals.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  if (posix_spawnp(&id, pointers[0], &actions, &attributes, pointers.data(), environ) != 0)
    throw std::runtime_error("cannot run " + arguments[0]);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  output.closeWriteEnd();
}

Child::~Child() {
  if (id != 0) {
    signal(SIGKILL);
    waitpid(id, nullptr, 0);
  }
}

void Child::signal(int number) const {
  ASSERT_NE(id, 0);
  kill(id, number);
}

std::vector<std::string> Child::statusFields() const {
  std::ifstream file("/proc/" + std::to_string(id) + "/stat");
  return {std::istream_iterator<std::string>(file), {}};
}

void Child::waitUntilBlocked() const {
  waitUntil("blocked", [&] { return statusFields().at(stateField) == "S"; });
}

void Child::waitUntilComputing() const {
  const auto ticks = [&] { return std::stol(statusFields().at(userTicksField)); };
  const long start = ticks();
  waitUntil("computed", [&] { return ticks() >= start + 10; });
}

void Child::interrupt() const {
  signal(SIGSTOP);
  waitUntil("stopped", [&] { return statusFields().at(stateField) == "T"; });
  signal(SIGCONT);
}

ProcessResult Child::finish() {
  int status = 0;
  if (waitUntil("ended", [&] { return waitpid(id, &status, WNOHANG) == id; }))
    id = 0;
  ProcessResult result;
  result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  result.status = WIFSIGNALED(status) ? 128 + result.signal : WEXITSTATUS(status);
  result.err = folder.read("err");
  return result;
}

} // namespace bfaot::test
