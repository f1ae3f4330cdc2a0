/* Every way in which a program ends. */
#ifndef BFAOT_STOP_H
#define BFAOT_STOP_H

#include "runtime/bfaot_runtime.h"
#include "runtime/message.h"

enum Status {
  StatusSuccess = BFAOT_SUCCESS,
  StatusFailure = BFAOT_FAILURE,
  StatusFault = BFAOT_FAULT,
  StatusOutOfSteps = BFAOT_OUT_OF_STEPS,
  StatusOutputLimit = BFAOT_OUTPUT_LIMIT,
};

/* Delivers the output, reports the profile and ends the process. */
[[noreturn]] void stop(enum Status status);
[[noreturn]] void stopForReadError(int error);
[[noreturn]] void stopForWriteError(int error);
[[noreturn]] void stopAtOutputLimit(uint64_t bytes);
/* Like sayError, once the output is delivered. The program must then stop. */
void startFault(struct Message* message, uint32_t line, uint32_t column, const char* text);

/* Returns only between holdSignals and releaseSignals, which then stops the program. */
void onStopSignal(int signal);
void holdSignals(void);
void releaseSignals(void);

#endif
