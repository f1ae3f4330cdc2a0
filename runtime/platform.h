/* What the runtime needs from an operating system. platform/ holds the implementations. */
#ifndef BFAOT_PLATFORM_H
#define BFAOT_PLATFORM_H

#include <stddef.h>
#include <stdint.h>

enum Stream { StandardInput, StandardOutput, StandardError };

/* Both wait until they can transfer something, whatever the descriptor's mode, and return the
   number of bytes or a negated error code. Reading 0 bytes means the end of input. */
ptrdiff_t platformRead(void* bytes, size_t count);
ptrdiff_t platformWrite(enum Stream stream, const void* bytes, size_t count);

/* Returns 0 or an error code. */
static inline int writeAll(enum Stream stream, const char* bytes, size_t count) {
  while (count > 0) {
    const ptrdiff_t written = platformWrite(stream, bytes, count);
    if (written < 0)
      return (int)-written;
    bytes += written;
    count -= (size_t)written;
  }
  return 0;
}

/* Steps back over input that was read, if the input can seek. Returns whether it can. */
bool platformUnread(size_t count);

/* Null for a code that has no text here. */
const char* platformErrorText(int error);
bool platformOutputIsTerminal(void);

/* A multiple of the page size of every target. */
enum { PageBytes = 1 << 16 };

/* `size` bytes of zeros that take memory only where touched, with `guard` bytes on each side that
   trap if the platform can. Both are multiples of PageBytes. Null if there is no room. */
char* platformReserve(size_t size, size_t guard);

struct Handlers {
  /* For a signal that would end the process. */
  void (*onStopSignal)(int signal);
  /* For an access that traps. If it returns, the trap counts as a signal. */
  void (*onBadAccess)(uintptr_t address);
};

void platformCatchSignals(struct Handlers given);

/* A program that was asked to stop waits about this long for a reader that takes nothing. */
enum { PatienceSeconds = 3 };

/* Whether a write failed because nothing reads the pipe any more. */
bool platformIsClosedPipe(int error);

[[noreturn]] void platformExit(int status);
/* Ends the process as the signal would have, had it not been caught. */
[[noreturn]] void platformDie(int signal);

enum { SignalClosedPipe = 13 };

#endif
