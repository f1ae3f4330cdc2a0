// On POSIX threads, since std::thread cannot be given a stack size.
#include "compiler/os/threads.h"

#include "compiler/os/signals_deferred.h"

#include <algorithm>
#include <deque>
#include <sys/resource.h>

namespace bfaot::os {

std::size_t threadsThatFit() {
  constexpr rlim_t roomForOne = rlim_t{384} << 20;
  rlim_t room = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      room = std::min(room, limit.rlim_cur);
  return room / roomForOne;
}

Thread::Thread(std::size_t stackBytes, std::function<void()> work) : work(std::move(work)) {
  const auto enter = [](void* self) -> void* {
    static_cast<Thread*>(self)->work();
    return nullptr;
  };
  const SignalsDeferred inherited;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  started = pthread_create(&handle, &attributes, enter, this) == 0;
  pthread_attr_destroy(&attributes);
}

Thread::~Thread() {
  if (started)
    pthread_join(handle, nullptr);
}

void runOnThreads(std::size_t most, std::size_t stackBytes, llvm::function_ref<void()> work) {
  const std::size_t wanted = std::min(most, threadsThatFit());
  std::deque<Thread> others;
  while (others.size() + 1 < wanted && (others.empty() || others.back().hasStarted()))
    others.emplace_back(stackBytes, work);
  work();
}

} // namespace bfaot::os
