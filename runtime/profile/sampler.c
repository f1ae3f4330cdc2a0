/* The code is that of a program without a profile, so it keeps no record of where it is. A sample
   walks up the stack by tables instead, to learn which copy a shared function is serving. */
#include "runtime/profile/sampler.h"

#include "runtime/profile/timer.h"

static const struct TimeTables* const tables = &bfaot_time_tables;
static volatile bool sampling;
static int timerError;
/* No frame of the program lies above this. */
static uintptr_t stackEnd;

/* Rows start with their address, and the first one's is 0. */
static const void* rowAt(uintptr_t address, const void* rows, size_t count, size_t rowBytes) {
  const char* first = rows;
  while (count > 1) {
    const size_t half = count / 2;
    const char* middle = first + half * rowBytes;
    const bool isReached = *(const uint32_t*)middle <= address;
    first = isReached ? middle : first;
    count = isReached ? count - half : half;
  }
  return first;
}

/* Within an epilogue the tables may be wrong, so nothing outside the stack is read. */
static bool restore(uintptr_t* value, int offset, uintptr_t from, uintptr_t stack) {
  const uintptr_t address = from + (uintptr_t)offset;
  if (offset == 0)
    return true;
  /* A register that an epilogue has popped is still there, just below the stack pointer. */
  if (address + 128 < stack || address >= stackEnd)
    return false;
  *value = *(const uintptr_t*)address;
  return true;
}

static bool goToCaller(struct Registers* at) {
  const struct FrameRow* row =
      rowAt(at->instruction, tables->frames, tables->frameCount, sizeof *row);
  const uintptr_t top =
      (row->base == FramePointerBase ? at->frame : at->stack) + (uintptr_t)row->size;
  if (row->base == NoFrame || top < at->stack || (row->savedLink != 0 && top == at->stack) ||
      !restore(&at->link, row->savedLink, top, at->stack) ||
      !restore(&at->frame, row->savedFrame, top, at->stack))
    return false;
  /* The call is the instruction before the return address. */
  *at = (struct Registers){at->link - 1, top, at->frame, 0};
  return true;
}

/* What the loop of a callee, if it has one, is to this caller. */
static uint32_t loopAsSeenBy(uint32_t owner, uint32_t loop) {
  if (owner == BFAOT_NO_OWNER || owner < tables->loopCount)
    return loop == BFAOT_NO_OWNER ? owner : loop;
  const struct SharedCall* call = &tables->calls[owner - tables->loopCount];
  return loop - call->first < call->count ? loop - call->first + call->firstHere : call->loop;
}

static void takeSample(struct Registers at) {
  if (!sampling)
    return;
  uint32_t loop = BFAOT_NO_OWNER;
  do {
    const struct OwnerRow* row =
        rowAt(at.instruction, tables->owners, tables->ownerCount, sizeof *row);
    loop = loopAsSeenBy(row->owner, loop);
  } while (goToCaller(&at));
  ++tables->samples[loop == BFAOT_NO_OWNER ? 0 : loop][OwnSamples];
}

void startSampling(void) {
  stackEnd = (uintptr_t)__builtin_dwarf_cfa();
  sampling = true;
  timerError = platformStartTimer(takeSample);
}

int stopSampling(void) {
  sampling = false;
  return timerError;
}
