// SIGINT is blocked, so no handler sees it. A thread waits for it and ends the process.
#include "compiler/os/interrupt_guard.h"

#include <array>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

namespace bfaot::os {
namespace {

constexpr std::size_t watcherStackBytes = std::size_t{256} << 10;

} // namespace

InterruptGuard::InterruptGuard() {
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  pthread_sigmask(SIG_BLOCK, &interrupt, &blockedBefore);
  struct sigaction action = {};
  sigaction(SIGINT, nullptr, &action);
  if (action.sa_handler != SIG_DFL || sigismember(&blockedBefore, SIGINT) != 0)
    return;
  interrupted = Descriptor(signalfd(-1, &interrupt, SFD_CLOEXEC));
  finished = Descriptor(eventfd(0, EFD_CLOEXEC));
  if (interrupted && finished)
    watcher.emplace(watcherStackBytes, [this] { watch(); });
}

InterruptGuard::~InterruptGuard() {
  if (watcher)
    eventfd_write(finished.get(), 1);
  watcher.reset();
  pthread_sigmask(SIG_SETMASK, &blockedBefore, nullptr);
}

void InterruptGuard::watch() const {
  std::array<pollfd, 2> events = {{{interrupted.get(), POLLIN, 0}, {finished.get(), POLLIN, 0}}};
  if (poll(events.data(), events.size(), -1) <= 0 || events[0].revents == 0)
    return;
  std::signal(SIGINT, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &interrupt, nullptr);
  // The library may have put its handler in just now.
  _exit(128 + SIGINT);
}

} // namespace bfaot::os
