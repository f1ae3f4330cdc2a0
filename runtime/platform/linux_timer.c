/* The timer of --profile=time. */
#include "runtime/platform/linux.h"
#include "runtime/profile/timer.h"

enum { CLOCK_MONOTONIC = 1, CLOCK_THREAD_CPUTIME_ID = 3, SIGPROF = 27 };

/* The clock has run since before the program, as in `bfaot --run`. */
static uint64_t start;

uint64_t platformNanosecondsRun(void) {
  uint64_t time[2] = {0}; /* struct timespec */
  call(CallClockGettime, CLOCK_THREAD_CPUTIME_ID, (long)time, 0, 0);
  return time[0] * 1000000000 + time[1] - start;
}

/* `context` is the kernel's struct ucontext. */
static struct Registers registersIn(const uintptr_t* context) {
#ifdef __x86_64__
  return (struct Registers){context[21], context[20], context[15], 0};
#elif defined(__aarch64__)
  return (struct Registers){context[55], context[54], context[52], context[53]};
#else
  return (struct Registers){context[22], context[24], context[30], context[23]};
#endif
}

/* Not a round number, so that it keeps step with nothing else. */
enum { TickNanoseconds = 1997000 };
static void (*tickHandler)(struct Registers);

/* The kernel looks at timers of processor time only a few hundred times a second. So this one goes
   by the wall clock, and a tick that finds the program waiting is dropped. */
static void handleTick(int signal, const void* info, const uintptr_t* context) {
  static uint64_t lastTick;
  (void)signal;
  (void)info;
  const uint64_t now = platformNanosecondsRun();
  if (now - lastTick > TickNanoseconds / 3)
    tickHandler(registersIn(context));
  lastTick = now;
}

int platformStartTimer(void (*onTick)(struct Registers)) {
  static const int event[16] = {[2] = SIGPROF};                           /* struct sigevent */
  static const long period[4] = {0, TickNanoseconds, 0, TickNanoseconds}; /* struct itimerspec */
  start = platformNanosecondsRun();
  tickHandler = onTick;
  setHandler(SIGPROF, (uintptr_t)handleTick);
  unblock(SIGPROF);
  int timer = 0;
  const long result = call(CallTimerCreate, CLOCK_MONOTONIC, (long)event, (long)&timer, 0);
  return (int)-(result < 0 ? result : call(CallTimerSettime, timer, 0, (long)period, 0));
}
