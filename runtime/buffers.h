/* The bytes that are on their way in and out. Nothing here stops the program. */
#ifndef BFAOT_BUFFERS_H
#define BFAOT_BUFFERS_H

#include <stddef.h>
#include <stdint.h>

/* What a pipe holds on Linux. */
enum { BufferBytes = 1 << 16 };

struct OutputBuffer {
  /* A signal handler reads this, so it never counts a byte that is not stored yet. */
  volatile size_t used;
  /* The buffer is flushed when it holds this much. */
  size_t limit;
  /* How many more bytes --max-output lets out. */
  uint64_t allowance;
  char bytes[BufferBytes];
};

/* Whenever a signal handler may look, the unread bytes are those from `next` up to `filled`. */
struct InputBuffer {
  size_t next;
  size_t filled;
  bool ended;
  unsigned char bytes[BufferBytes];
};

/* Hidden, so that position-independent code reaches them directly. */
extern __attribute__((visibility("hidden"))) struct OutputBuffer outputBuffer;
extern __attribute__((visibility("hidden"))) struct InputBuffer inputBuffer;

/* Drops what is past the allowance. Returns 0 or an error code. */
int drainOutput(void);
/* Leaves what the program has not read to the next reader of its input. */
void returnUnreadInput(void);

#endif
