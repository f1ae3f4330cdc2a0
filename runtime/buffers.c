/* Empties the buffers. */
#include "runtime/buffers.h"

#include "runtime/platform.h"

struct OutputBuffer outputBuffer;
struct InputBuffer inputBuffer;

int drainOutput(void) {
  size_t count = outputBuffer.used;
  if (count > outputBuffer.allowance)
    count = (size_t)outputBuffer.allowance;
  outputBuffer.allowance -= count;
  outputBuffer.used = 0;
  return writeAll(StandardOutput, outputBuffer.bytes, count);
}

void returnUnreadInput(void) {
  if (inputBuffer.next < inputBuffer.filled)
    platformUnread(inputBuffer.filled - inputBuffer.next);
}
