/* The platform on Linux, by raw system calls. The constants are the same on all its targets. */
#include "runtime/platform/linux.h"

#include "runtime/platform.h"

/* clang-format off */
enum { ENOENT = 2, EINTR = 4, EIO = 5, EBADF = 9, EAGAIN = 11, EACCES = 13, EISDIR = 21,
       EFBIG = 27, ENOSPC = 28, EPIPE = 32, ECONNRESET = 104, EDQUOT = 122 };
enum { SIG_BLOCK = 0, SIG_UNBLOCK = 1, SA_SIGINFO = 4, SA_RESTORER = 0x4000000 };
enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2 };
enum { MAP_PRIVATE = 2, MAP_ANONYMOUS = 0x20, MAP_NORESERVE = 0x4000 };
enum { POLLIN = 1, POLLOUT = 4, ITIMER_REAL = 0, SEEK_CUR = 1 };
/* clang-format on */

#define BIT(signal) ((uint64_t)1 << ((signal) - 1))

struct TerminalHooks terminalHooks;

static struct Handlers handlers;
/* Counts once a signal has asked the program to stop. */
static volatile unsigned secondsStopping;

static ptrdiff_t transfer(enum SystemCall number, enum Stream stream, uintptr_t bytes,
                          size_t count) {
  const unsigned start = secondsStopping;
  for (;;) {
    const long result = call(number, stream, (long)bytes, (long)count, 0);
    if (result != -EINTR && result != -EAGAIN)
      return result;
    if (secondsStopping - start >= PatienceSeconds)
      return -EINTR;
    if (result == -EAGAIN) {
      struct {
        int descriptor;
        short events;
        short returned;
      } request = {(int)stream, number == CallRead ? POLLIN : POLLOUT, 0};
      /* Whatever ends the wait, the next attempt tells what happened. */
      call(CallPpoll, (long)&request, 1, 0, 0);
    }
  }
}

ptrdiff_t platformRead(void* bytes, size_t count) {
  if (terminalHooks.beforeRead)
    terminalHooks.beforeRead();
  return transfer(CallRead, StandardInput, (uintptr_t)bytes, count);
}

ptrdiff_t platformWrite(enum Stream stream, const void* bytes, size_t count) {
  const ptrdiff_t result = transfer(CallWrite, stream, (uintptr_t)bytes, count);
  /* A device that takes nothing would have its writer spin. */
  return result == 0 ? -ENOSPC : result;
}

bool platformUnread(size_t count) {
  return call(CallLseek, StandardInput, -(long)count, SEEK_CUR, 0) >= 0;
}

const char* platformErrorText(int error) {
  switch (error) {
  case ENOENT:
    return "No such file or directory";
  case EACCES:
    return "Permission denied";
  case EINTR:
    return "stopped while nothing was reading it";
  case EIO:
    return "Input/output error";
  case EBADF:
    return "Bad file descriptor";
  case EISDIR:
    return "Is a directory";
  case EFBIG:
    return "File too large";
  case ENOSPC:
    return "No space left on device";
  case ECONNRESET:
    return "Connection reset by peer";
  case EDQUOT:
    return "Disk quota exceeded";
  default:
    return nullptr;
  }
}

bool platformIsClosedPipe(int error) {
  return error == EPIPE;
}

bool platformOutputIsTerminal(void) {
  uint32_t settings[16]; /* The kernel's struct termios takes 36 bytes. */
  return call(CallIoctl, StandardOutput, TCGETS, (long)settings, 0) == 0;
}

char* platformReserve(size_t size, size_t guard) {
  const long total = (long)(size + 2 * guard);
  const long begin =
      systemCall(0, total, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0, CallMmap);
  if (begin < 0)
    return nullptr;
  /* Strict overcommit and the data limit count only writable pages, so this can fail too. */
  if (call(CallMprotect, begin + (long)guard, (long)size, PROT_READ | PROT_WRITE, 0) == 0)
    return (char*)begin + guard;
  call(CallMunmap, begin, total, 0, 0);
  return nullptr;
}

static struct SignalAction setAction(int signal, struct SignalAction action) {
  struct SignalAction old = {0};
  call(CallSigaction, signal, (long)&action, (long)&old, sizeof action.mask);
  return old;
}

/* Without SA_RESTART, a signal ends a wait in transfer. */
struct SignalAction setHandler(int signal, uintptr_t handler) {
  struct SignalAction action = {.handler = handler, .flags = SA_SIGINFO};
#ifdef __x86_64__
  action.flags |= SA_RESTORER;
  action.restorer = returnFromSignal;
#endif
  return setAction(signal, action);
}

void unblock(int signal) {
  const uint64_t mask = BIT(signal);
  call(CallSigprocmask, SIG_UNBLOCK, (long)&mask, 0, sizeof mask);
}

static void handleSecond(void) {
  secondsStopping = secondsStopping + 1;
}

static void handleStopSignal(int signal) {
  static const long everySecond[4] = {1, 0, 1, 0}; /* struct itimerval */
  if (setHandler(SIGALRM, (uintptr_t)handleSecond).handler != (uintptr_t)handleSecond) {
    unblock(SIGALRM);
    call(CallSetitimer, ITIMER_REAL, (long)everySecond, 0, 0);
  }
  handlers.onStopSignal(signal);
}

/* How siginfo_t starts. */
struct SignalInfo {
  int signal;
  int error;
  /* Positive when the kernel, not a process, sent the signal. */
  int code;
  uintptr_t address;
};

/* What the kernel raises for an instruction that cannot run. */
static const uint64_t faultSignals =
    BIT(SIGILL) | BIT(SIGTRAP) | BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGSEGV) | BIT(SIGSYS);
/* These cannot be caught, or do not end a process. */
static const uint64_t uncaughtSignals = BIT(SIGKILL) | BIT(SIGCHLD) | BIT(SIGCONT) | BIT(SIGSTOP) |
                                        BIT(SIGTSTP) | BIT(SIGTTIN) | BIT(SIGTTOU) | BIT(SIGURG) |
                                        BIT(SIGWINCH);

static void handleSignal(int signal, const struct SignalInfo* info) {
  const bool isFault = (faultSignals & BIT(signal)) && info->code > 0;
  if (isFault && signal == SIGSEGV)
    handlers.onBadAccess(info->address);
  handleStopSignal(signal);
  /* Returning would only repeat the instruction. */
  if (isFault)
    platformDie(signal);
}

void platformCatchSignals(struct Handlers given) {
  handlers = given;
  for (int signal = 1; signal <= LastSignal; ++signal) {
    if (uncaughtSignals & BIT(signal))
      continue;
    /* What nohup ignores stays ignored, and a profiler that was linked in keeps its handler. */
    const struct SignalAction old = setHandler(signal, (uintptr_t)handleSignal);
    if (old.handler != SIG_DFL && signal != SIGSEGV)
      setAction(signal, old);
  }
  unblock(SIGSEGV);
  /* Passing the limit on file size is then a failed write like any other. */
  setHandler(SIGXFSZ, SIG_IGN);
}

/* No signal may make the terminal raw again before the process has ended. */
static void leaveTerminal(void) {
  static const uint64_t all = UINT64_MAX;
  if (!terminalHooks.beforeEnd)
    return;
  call(CallSigprocmask, SIG_BLOCK, (long)&all, 0, sizeof all);
  terminalHooks.beforeEnd();
}

void platformExit(int status) {
  leaveTerminal();
  call(CallExitGroup, status, 0, 0, 0);
  __builtin_unreachable();
}

void platformDie(int signal) {
  leaveTerminal();
  setHandler(signal, SIG_DFL);
  unblock(signal);
  call(CallKill, call(CallGetpid, 0, 0, 0, 0), signal, 0, 0);
  /* Process 1 of a container outlives signals that it has no handler for. */
  platformExit(128 + signal);
}
