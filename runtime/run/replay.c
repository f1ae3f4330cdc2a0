/* Lets the executable of `--run` start from the beginning unnoticed: it gets the recorded input
   again, and the output that is already delivered goes nowhere. Only that link has the record, and
   sends the runtime's calls through here. */
#include "runtime/buffers.h"
#include "runtime/platform.h"
#include "runtime/platform/linux.h"
#include "runtime/run/record.h"

#define ORIGINAL(name) __asm__("__real_" #name)
#define IN_PLACE_OF(name) __asm__("__wrap_" #name)

void realCatchSignals(struct Handlers given) ORIGINAL(platformCatchSignals);
ptrdiff_t realRead(void* bytes, size_t count) ORIGINAL(platformRead);
ptrdiff_t realWrite(enum Stream stream, const void* bytes, size_t count) ORIGINAL(platformWrite);
void realReturnInput(void) ORIGINAL(returnUnreadInput);

void replayCatchSignals(struct Handlers given) IN_PLACE_OF(platformCatchSignals);
ptrdiff_t replayRead(void* bytes, size_t count) IN_PLACE_OF(platformRead);
ptrdiff_t replayWrite(enum Stream stream, const void* bytes, size_t count)
    IN_PLACE_OF(platformWrite);
void replayEnd(void) IN_PLACE_OF(returnUnreadInput);

extern const struct {
  struct Record run;
  char bytes[];
} record;

static uint64_t inputServed;
static bool isPastInput;
static uint64_t outputPassed;
static bool outputHasFailed;

static uint64_t smaller(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

void replayCatchSignals(struct Handlers given) {
  realCatchSignals(given);
  setBlockedSignals(record.run.blockedSignals);
}

ptrdiff_t replayRead(void* bytes, size_t count) {
  if (inputServed == record.run.inputTaken) {
    isPastInput = true;
    return record.run.inputHasEnded ? 0 : realRead(bytes, count);
  }
  count = smaller(count, record.run.inputTaken - inputServed);
  __builtin_memcpy(bytes, record.bytes + inputServed, count);
  inputServed += count;
  return (ptrdiff_t)count;
}

ptrdiff_t replayWrite(enum Stream stream, const void* bytes, size_t count) {
  if (stream != StandardOutput)
    return realWrite(stream, bytes, count);
  const ptrdiff_t result =
      outputPassed < record.run.outputDelivered
          ? (ptrdiff_t)smaller(count, record.run.outputDelivered - outputPassed)
          : realWrite(stream, bytes, count);
  if (result < 0)
    outputHasFailed = true;
  else
    outputPassed += (uint64_t)result;
  return result;
}

/* A signal may end the program before it has caught up. It then ends where the record does. */
void replayEnd(void) {
  const struct Record* run = &record.run;
  const uint64_t written = run->outputDelivered + run->outputPending;
  if (outputPassed < written && !outputHasFailed) {
    const uint64_t missing = smaller(written - outputPassed, run->outputPending);
    outputPassed = written - missing;
    (void)writeAll(StandardOutput, record.bytes + run->inputTaken + run->outputPending - missing,
                   missing);
  }
  if (isPastInput) {
    realReturnInput();
    return;
  }
  const size_t buffered =
      inputBuffer.next < inputBuffer.filled ? inputBuffer.filled - inputBuffer.next : 0;
  platformUnread(
      smaller(run->inputTaken - inputServed + buffered, run->inputTaken - run->inputRead));
}
