// Keeps Ctrl-C working, until the end of the scope, while a library has put in its own handler.
#pragma once

#include "compiler/os/descriptor.h"
#include "compiler/os/threads.h"

#include <csignal>
#include <optional>

namespace bfaot::os {

/// Other threads must not take signals. With no thread to spare, SIGINT waits for the scope's end.
class InterruptGuard {
public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

private:
  void watch() const;

  sigset_t interrupt{};
  sigset_t blockedBefore{};
  Descriptor interrupted;
  Descriptor finished;
  std::optional<Thread> watcher;
};

} // namespace bfaot::os
