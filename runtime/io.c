/* Buffered input and output. */
#include "runtime/io.h"

#include "runtime/buffers.h"
#include "runtime/platform.h"
#include "runtime/stop.h"

#include <stdatomic.h>

static uint64_t maxOutput;

void startOutput(void) {
  outputBuffer.limit = platformOutputIsTerminal() ? 1 : BufferBytes;
  outputBuffer.allowance = UINT64_MAX;
}

/* The first byte too many then causes a flush, so writing needs no test of its own. */
static void fitBufferToAllowance(void) {
  if (outputBuffer.limit > outputBuffer.allowance)
    outputBuffer.limit = (size_t)outputBuffer.allowance + 1;
}

void bfaot_start_output_limit(uint64_t bytes) {
  maxOutput = outputBuffer.allowance = bytes;
  fitBufferToAllowance();
}

void bfaot_start_unbuffered(void) {
  outputBuffer.limit = 1;
}

__attribute__((noinline)) void flushOutput(void) {
  /* A handler could not tell how much of an interrupted write had gone out. */
  holdSignals();
  const bool isTooMuch = outputBuffer.used > outputBuffer.allowance;
  const int error = drainOutput();
  if (error)
    stopForWriteError(error);
  if (isTooMuch)
    stopAtOutputLimit(maxOutput);
  fitBufferToAllowance();
  releaseSignals();
}

static inline void commitOutput(size_t used) {
  atomic_signal_fence(memory_order_release);
  outputBuffer.used = used;
  if (__builtin_expect(used >= outputBuffer.limit, false))
    flushOutput();
}

void bfaot_write(uint32_t value) {
  const size_t used = outputBuffer.used;
  outputBuffer.bytes[used] = (char)value;
  commitOutput(used + 1);
}

void bfaot_print(const char* bytes, size_t count) {
  while (count > 0) {
    const size_t used = outputBuffer.used;
    const size_t part = count < BufferBytes - used ? count : BufferBytes - used;
    __builtin_memcpy(outputBuffer.bytes + used, bytes, part);
    commitOutput(used + part);
    bytes += part;
    count -= part;
  }
}

__attribute__((noinline)) static int32_t refillAndRead(void) {
  if (inputBuffer.ended)
    return -1;
  flushOutput();
  inputBuffer.filled = 0;
  atomic_signal_fence(memory_order_release);
  inputBuffer.next = 0;
  const ptrdiff_t count = platformRead(inputBuffer.bytes, BufferBytes);
  if (count < 0)
    stopForReadError((int)-count);
  if (count == 0) {
    inputBuffer.ended = true;
    return -1;
  }
  inputBuffer.filled = (size_t)count;
  atomic_signal_fence(memory_order_release);
  inputBuffer.next = 1;
  return inputBuffer.bytes[0];
}

int32_t bfaot_read(void) {
  if (__builtin_expect(inputBuffer.next == inputBuffer.filled, false))
    return refillAndRead();
  return inputBuffer.bytes[inputBuffer.next++];
}
