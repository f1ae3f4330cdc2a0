/* What profiles need from an operating system beyond platform.h. Only Linux has it. */
#ifndef BFAOT_PROFILE_SYSTEM_H
#define BFAOT_PROFILE_SYSTEM_H

#include "runtime/platform.h"

/* There is one such file, and `-` is standard output. Both return 0 or an error code. */
int platformCreateFile(const char* path);
int platformWriteFile(const char* bytes, size_t count);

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
uint64_t platformNanosecondsRun(void);

#endif
