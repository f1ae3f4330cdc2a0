/* Buffered input and output. */
#include "runtime/internal.h"

#include <stdatomic.h>

/* What a pipe holds on Linux. */
enum { BufferBytes = 1 << 16 };

static struct {
  /* A signal handler reads this, so it never counts a byte that is not stored yet. */
  volatile size_t used;
  /* The buffer is flushed when it holds this much. */
  size_t limit;
  char bytes[BufferBytes];
} output;

/* Whenever a signal handler may look, the unread bytes are those from `next` up to `filled`. */
static struct {
  size_t next;
  size_t filled;
  bool ended;
  unsigned char bytes[BufferBytes];
} input;

int writeAll(enum Stream stream, const char* bytes, size_t count) {
  while (count > 0) {
    const ptrdiff_t written = platformWrite(stream, bytes, count);
    if (written < 0)
      return (int)-written;
    bytes += written;
    count -= (size_t)written;
  }
  return 0;
}

void startOutput(void) {
  output.limit = platformOutputIsTerminal() ? 1 : BufferBytes;
}

void bfaot_start_unbuffered(void) {
  output.limit = 1;
}

int drainOutput(void) {
  const int error = writeAll(StandardOutput, output.bytes, output.used);
  output.used = 0;
  return error;
}

__attribute__((noinline)) void flushOutput(void) {
  /* A handler could not tell how much of an interrupted write had gone out. */
  holdSignals();
  const int error = drainOutput();
  if (error)
    stopForWriteError(error);
  releaseSignals();
}

static inline void commitOutput(size_t used) {
  atomic_signal_fence(memory_order_release);
  output.used = used;
  if (__builtin_expect(used >= output.limit, false))
    flushOutput();
}

void bfaot_write(uint32_t value) {
  const size_t used = output.used;
  output.bytes[used] = (char)value;
  commitOutput(used + 1);
}

void bfaot_print(const char* bytes, size_t count) {
  while (count > 0) {
    const size_t used = output.used;
    const size_t part = count < BufferBytes - used ? count : BufferBytes - used;
    __builtin_memcpy(output.bytes + used, bytes, part);
    commitOutput(used + part);
    bytes += part;
    count -= part;
  }
}

__attribute__((noinline)) static int32_t refillAndRead(void) {
  if (input.ended)
    return -1;
  flushOutput();
  input.filled = 0;
  atomic_signal_fence(memory_order_release);
  input.next = 0;
  const ptrdiff_t count = platformRead(input.bytes, BufferBytes);
  if (count < 0)
    stopForReadError((int)-count);
  if (count == 0) {
    input.ended = true;
    return -1;
  }
  input.filled = (size_t)count;
  atomic_signal_fence(memory_order_release);
  input.next = 1;
  return input.bytes[0];
}

void returnUnreadInput(void) {
  if (input.next < input.filled)
    platformUnread(input.filled - input.next);
}

int32_t bfaot_read(void) {
  if (__builtin_expect(input.next == input.filled, false))
    return refillAndRead();
  return input.bytes[input.next++];
}
