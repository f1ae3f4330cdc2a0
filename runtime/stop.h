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
_Noreturn void stop(enum Status status);
_Noreturn void stopForReadError(int error);
_Noreturn void stopForWriteError(int error);
_Noreturn void stopAtOutputLimit(uint64_t bytes);
/* Like sayError, once the output is delivered. The program must then stop. */
void startFault(struct Message* message, uint32_t line, uint32_t column, const char* text);

/* Returns only between holdSignals and releaseSignals, which then stops the program. */
void onStopSignal(int signal);
void holdSignals(void);
void releaseSignals(void);

#endif
