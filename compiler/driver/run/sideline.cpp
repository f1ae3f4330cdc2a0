#include "compiler/driver/run/sideline.h"

#include "ir/limits.h"

namespace bfaot::driver {
namespace {

/// Only to switch to a large one from, and for the handlers of signals.
constexpr std::size_t threadStackBytes = std::size_t{256} << 10;

} // namespace

Sideline::Sideline(std::function<bool()> work) {
  sigset_t others;
  sigfillset(&others);
  // This one says that the compiler's stack is used up.
  sigdelset(&others, SIGSEGV);
  pthread_sigmask(SIG_BLOCK, &others, &blockedBefore);
  thread.emplace(threadStackBytes, [this, work = std::move(work)] {
    pthread_sigmask(SIG_SETMASK, &blockedBefore, nullptr);
    ir::runOnLargeStack([&] {
      while (!isOver && work()) {
      }
      isOver.wait(false);
    });
  });
}

Sideline::~Sideline() {
  isOver = true;
  isOver.notify_one();
  thread.reset();
  pthread_sigmask(SIG_SETMASK, &blockedBefore, nullptr);
}

} // namespace bfaot::driver
