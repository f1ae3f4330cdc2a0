/* Every way in which a program ends. Each delivers the output first. */
#include "runtime/stop.h"

#include "runtime/buffers.h"
#include "runtime/platform.h"

/* profile/times.c. It is null without --profile=time. */
__attribute__((weak)) void reportSamples(void);
/* copies.c. It is null unless calls shift positions. */
__attribute__((weak)) void moveToCopy(uint32_t* line, uint32_t* column);

static volatile bool signalsHeld;
/* The first request to stop, or 0. */
static volatile int stopSignal;

static void reportError(const char* text, int error) {
  struct Message message = {};
  sayError(&message, 0, 0, text);
  sayReason(&message, error);
  endLine(&message);
}

[[noreturn]] static void leave(enum Status status) {
  returnUnreadInput();
  if (bfaot_program.profile)
    bfaot_program.profile->report(bfaot_program.profile);
  if (reportSamples)
    reportSamples();
  if (stopSignal)
    platformDie(stopSignal);
  platformExit((int)status);
}

void stop(enum Status status) {
  holdSignals();
  const int error = drainOutput();
  if (error)
    stopForWriteError(error);
  leave(status);
}

void stopForReadError(int error) {
  holdSignals();
  reportError("cannot read input: ", error);
  leave(StatusFailure);
}

void stopForWriteError(int error) {
  if (platformIsClosedPipe(error) && (!stopSignal || stopSignal == SignalClosedPipe)) {
    returnUnreadInput();
    platformDie(SignalClosedPipe);
  }
  if (!platformIsClosedPipe(error))
    reportError("cannot write output: ", error);
  leave(StatusFailure);
}

void stopAtOutputLimit(uint64_t bytes) {
  struct Message message = {};
  sayError(&message, 0, 0, "stopped at the limit of ");
  sayUnsigned(&message, bytes, 0);
  sayText(&message, " bytes of output");
  endLine(&message);
  leave(StatusOutputLimit);
}

void startFault(struct Message* message, uint32_t line, uint32_t column, const char* text) {
  /* The fault is the news, so a failure to deliver the output does not replace it. */
  holdSignals();
  (void)drainOutput();
  if (moveToCopy)
    moveToCopy(&line, &column);
  sayError(message, line, column, text);
}

void onStopSignal(int signal) {
  if (stopSignal)
    return;
  stopSignal = signal;
  if (!signalsHeld)
    stop(StatusFailure);
}

void holdSignals(void) {
  signalsHeld = true;
}

void releaseSignals(void) {
  signalsHeld = false;
  if (stopSignal)
    stop(StatusFailure);
}
