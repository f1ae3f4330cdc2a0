// A second thread for the program of `--run`, while the first one compiles.
#pragma once

#include "compiler/os/threads.h"

#include <atomic>
#include <csignal>
#include <optional>

namespace bfaot::driver {

/// While it exists, signals go to that thread, since the runtime's handlers must interrupt whoever
/// uses its buffers.
class Sideline {
public:
  /// Calls `work` again and again, until that returns false or this object goes.
  explicit Sideline(std::function<bool()> work);
  Sideline(const Sideline&) = delete;
  Sideline& operator=(const Sideline&) = delete;
  ~Sideline();

  /// If not, the work is never done.
  bool hasStarted() const { return thread->hasStarted(); }

private:
  sigset_t blockedBefore{};
  std::atomic<bool> isOver = false;
  std::optional<os::Thread> thread;
};

} // namespace bfaot::driver
