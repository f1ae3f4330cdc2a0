/* What the files for Linux share, and need from the file for each architecture. */
#ifndef BFAOT_PLATFORM_LINUX_H
#define BFAOT_PLATFORM_LINUX_H

#include <stdint.h>

/* The calls' numbers on x86-64, and in the table that newer architectures share. */
#ifdef __x86_64__
#define CALL_NUMBER(x86, generic) (x86)
#else
#define CALL_NUMBER(x86, generic) (generic)
#endif

enum SystemCall {
  CallClockGettime = CALL_NUMBER(228, 113),
  CallExitGroup = CALL_NUMBER(231, 94),
  CallGetpgid = CALL_NUMBER(121, 155),
  CallGetpid = CALL_NUMBER(39, 172),
  CallIoctl = CALL_NUMBER(16, 29),
  CallKill = CALL_NUMBER(62, 129),
  CallLseek = CALL_NUMBER(8, 62),
  CallMmap = CALL_NUMBER(9, 222),
  CallMprotect = CALL_NUMBER(10, 226),
  CallMunmap = CALL_NUMBER(11, 215),
  CallOpenat = CALL_NUMBER(257, 56),
  CallPpoll = CALL_NUMBER(271, 73),
  CallRead = CALL_NUMBER(0, 63),
  CallSetitimer = CALL_NUMBER(38, 103),
  CallSigaction = CALL_NUMBER(13, 134),
  CallSigprocmask = CALL_NUMBER(14, 135),
  CallTimerCreate = CALL_NUMBER(222, 107),
  CallTimerSettime = CALL_NUMBER(223, 110),
  CallWrite = CALL_NUMBER(1, 64),
};

/* Returns the result, or a negated error code. */
long systemCall(long a, long b, long c, long d, long e, long f, enum SystemCall call);

static inline long call(enum SystemCall number, long a, long b, long c, long d) {
  return systemCall(a, b, c, d, 0, 0, number);
}

/* clang-format off */
enum { SIGILL = 4, SIGTRAP = 5, SIGBUS = 7, SIGFPE = 8, SIGKILL = 9, SIGSEGV = 11, SIGALRM = 14,
       SIGCHLD = 17, SIGCONT = 18, SIGSTOP = 19, SIGTSTP = 20, SIGTTIN = 21, SIGTTOU = 22,
       SIGURG = 23, SIGXFSZ = 25, SIGWINCH = 28, SIGSYS = 31, LastSignal = 64 };
enum { SIG_DFL = 0, SIG_IGN = 1, SIG_SETMASK = 2, TCGETS = 0x5401 };
/* clang-format on */

/* The kernel's struct sigaction, which is not the C library's. RISC-V has no restorer and takes
   that field as the mask; it is zero either way. */
struct SignalAction {
  uintptr_t handler;
  unsigned long flags;
  void (*restorer)(void);
  uint64_t mask;
};

/* Returns the action that it replaces. */
struct SignalAction setHandler(int signal, uintptr_t handler);
void unblock(int signal);

/* Returns those that were blocked. */
static inline uint64_t setBlockedSignals(uint64_t mask) {
  uint64_t old = 0;
  call(CallSigprocmask, SIG_SETMASK, (long)&mask, (long)&old, sizeof mask);
  return old;
}

/* For a program that changes its terminal. Both are null unless it sets them. */
struct TerminalHooks {
  /* A job is not told when it comes to the foreground. */
  void (*beforeRead)(void);
  void (*beforeEnd)(void);
};

extern __attribute__((visibility("hidden"))) struct TerminalHooks terminalHooks;

/* Where handlers return to. Other architectures get this from the kernel. */
#ifdef __x86_64__
extern void (*const returnFromSignal)(void);
#endif

#endif
