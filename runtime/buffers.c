/* Empties the buffers. */
#include "runtime/buffers.h"

#include "runtime/platform.h"

struct OutputBuffer outputBuffer;
struct InputBuffer inputBuffer;

int drainOutput(void) {
  const int error = writeAll(StandardOutput, outputBuffer.bytes, outputBuffer.used);
  outputBuffer.used = 0;
  return error;
}

void returnUnreadInput(void) {
  if (inputBuffer.next < inputBuffer.filled)
    platformUnread(inputBuffer.filled - inputBuffer.next);
}
