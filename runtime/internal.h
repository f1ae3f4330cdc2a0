/* What the parts of the runtime, and the platform files, call in each other. */
#ifndef BFAOT_INTERNAL_H
#define BFAOT_INTERNAL_H

#include "runtime/bfaot_runtime.h"
#include "runtime/platform.h"

/* start.c */

_Noreturn void runProgram(void);

/* tape.c */

struct Numbering {
  /* The address of cell 0. */
  uintptr_t origin;
  /* On a ring, its bytes: the cells left of cell 0 are the last ones. Else 0. */
  uintptr_t lap;
};

extern struct Numbering numbering;

/* Sets bfaot_tape and returns cell 0. */
void* createTape(void);
int64_t cellNumber(uintptr_t address);
/* Does not return if the address lies in a guard of the tape. */
void onBadAccess(uintptr_t address);

static inline bool isOnTape(uintptr_t address) {
  return address - bfaot_tape.begin < bfaot_tape.size;
}

/* io.c */

void startOutput(void);
/* Leaves what the program has not read to the next reader of its input. */
void returnUnreadInput(void);
/* Delivers the buffered output, or stops the program. */
void flushOutput(void);
/* Both return 0 or an error code. */
int drainOutput(void);
int writeAll(enum Stream stream, const char* bytes, size_t count);

/* stop.c */

enum Status {
  StatusSuccess = BFAOT_SUCCESS,
  StatusFailure = BFAOT_FAILURE,
  StatusFault = BFAOT_FAULT,
  StatusOutOfSteps = BFAOT_OUT_OF_STEPS,
};

/* Delivers the output, reports the profile and ends the process. */
_Noreturn void stop(enum Status status);
_Noreturn void stopForReadError(int error);
_Noreturn void stopForWriteError(int error);
/* Returns only between holdSignals and releaseSignals, which then stops the program. */
void onStopSignal(int signal);
void holdSignals(void);
void releaseSignals(void);

/* scan/choose.c. Each is null unless the program names the table of scans that it fills. */

__attribute__((weak)) void chooseScans8(void), chooseScans16(void), chooseScans32(void),
    chooseScans64(void);

#endif
