/* What platform/linux.c needs from the file for each architecture. */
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
  CallExitGroup = CALL_NUMBER(231, 94),
  CallGetpid = CALL_NUMBER(39, 172),
  CallIoctl = CALL_NUMBER(16, 29),
  CallKill = CALL_NUMBER(62, 129),
  CallLseek = CALL_NUMBER(8, 62),
  CallMmap = CALL_NUMBER(9, 222),
  CallMprotect = CALL_NUMBER(10, 226),
  CallMunmap = CALL_NUMBER(11, 215),
  CallPpoll = CALL_NUMBER(271, 73),
  CallRead = CALL_NUMBER(0, 63),
  CallSetitimer = CALL_NUMBER(38, 103),
  CallSigaction = CALL_NUMBER(13, 134),
  CallSigprocmask = CALL_NUMBER(14, 135),
  CallWrite = CALL_NUMBER(1, 64),
};

/* Returns the result, or a negated error code. */
long systemCall(long a, long b, long c, long d, long e, long f, enum SystemCall call);

/* The kernel's struct sigaction, which is not the C library's. RISC-V has no restorer and takes
   that field as the mask; it is zero either way. */
struct SignalAction {
  uintptr_t handler;
  unsigned long flags;
  void (*restorer)(void);
  uint64_t mask;
};

/* Where handlers return to. Other architectures get this from the kernel. */
#ifdef __x86_64__
extern void (*const returnFromSignal)(void);
#endif

#endif
