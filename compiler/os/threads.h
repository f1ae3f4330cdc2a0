// Threads that the system may refuse. LLVM's own abort the process when it does.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <functional>
#include <pthread.h>

namespace bfaot::os {

/// Takes no signal, and is joined when the object goes.
class Thread {
public:
  Thread(std::size_t stackBytes, std::function<void()> work);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();

  /// If not, the work is never done.
  bool hasStarted() const { return started; }

private:
  std::function<void()> work;
  pthread_t handle = {};
  bool started = false;
};

/// Each thread reserves a stack and a heap of its own, which the work may need more.
std::size_t threadsThatFit();

/// Runs `work` on this thread and, at the same time, on as many of `most` - 1 others as the limits
/// of the process allow. The others get stacks of `stackBytes`.
void runOnThreads(std::size_t most, std::size_t stackBytes, llvm::function_ref<void()> work);

} // namespace bfaot::os
