#include "runtime/run/stand_in.h"

#include "runtime/buffers.h"
#include "runtime/io.h"
#include "runtime/platform.h"
#include "runtime/platform/linux.h"
#include "runtime/stop.h"

/* Under another name here, since a compiled program's is constant. */
struct bfaot_program standInProgram __asm__("bfaot_program");

/* The evaluator never leaves its tape. */
static void ignoreBadAccess(uintptr_t address) {
  (void)address;
}

void standInStart(const char* sourceName) {
  standInProgram.source_name = sourceName;
  startOutput();
  platformCatchSignals((struct Handlers){onStopSignal, ignoreBadAccess});
}

void standInFinish(void) {
  stop(StatusSuccess);
}

/* Without an exec, the executable would take these handlers for a profiler's, and keep them. */
uint64_t standInResign(void) {
  const uint64_t blocked = setBlockedSignals(UINT64_MAX);
  for (int signal = 1; signal <= LastSignal; ++signal) {
    struct SignalAction action = {0};
    call(CallSigaction, signal, 0, (long)&action, sizeof action.mask);
    if (action.handler != SIG_DFL && action.handler != SIG_IGN)
      setHandler(signal, SIG_DFL);
  }
  return blocked;
}

bool standInInputIsReady(void) {
  return inputBuffer.next < inputBuffer.filled || platformUnread(0);
}

void standInPutBack(void) {
  --inputBuffer.next;
}

bool standInInputHasEnded(void) {
  return inputBuffer.ended;
}

struct Bytes standInUnreadInput(void) {
  return (struct Bytes){(const char*)inputBuffer.bytes + inputBuffer.next,
                        inputBuffer.filled - inputBuffer.next};
}

struct Bytes standInPendingOutput(void) {
  return (struct Bytes){outputBuffer.bytes, outputBuffer.used};
}
