/* C++, in which a thread is cancelled within a callback of the function `deep`. */
#include "deep.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>
#include <stdio.h>

struct Noisy {
  ~Noisy() { puts("destroyed"); }
};

extern "C" void* work(void*);

static ptrdiff_t next(void* calls, unsigned char* bytes, size_t) {
  *bytes = 1;
  if (++*static_cast<int*>(calls) == 1)
    return 1;
  void* frames[1000];
  for (int count = backtrace(frames, 1000); count-- > 0;)
    if (Dl_info place; dladdr(frames[count], &place) && place.dli_saddr == (void*)work)
      puts("the backtrace reaches the host");
  pthread_cancel(pthread_self());
  pthread_testcancel();
  return 0;
}

void* work(void*) {
  const Noisy noisy;
  int calls = 0;
  const bfaot_io io = {&calls, next, nullptr};
  deep(&io);
  return nullptr;
}

int main() {
  pthread_t thread;
  void* result = nullptr;
  pthread_create(&thread, nullptr, work, nullptr);
  pthread_join(thread, &result);
  puts(result == PTHREAD_CANCELED ? "cancelled" : "returned");
}
