/* What --profile=time needs from an operating system. Only Linux has it. */
#ifndef BFAOT_PROFILE_TIMER_H
#define BFAOT_PROFILE_TIMER_H

#include "runtime/platform.h"

/* Those that a walk up the stack needs. */
struct Registers {
  uintptr_t instruction;
  uintptr_t stack;
  uintptr_t frame;
  /* Where a call leaves its return address, unless that is on the stack. */
  uintptr_t link;
};

/* Interrupts the program at even steps of the time in which it runs. Returns 0 or an error code. */
int platformStartTimer(void (*onTick)(struct Registers));
/* Since the timer was started. */
uint64_t platformNanosecondsRun(void);

#endif
