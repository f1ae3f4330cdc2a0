/* The platform on WebAssembly, by WASI preview 1. It has no signals and no guard pages. */
#include "runtime/bfaot_runtime.h"
#include "runtime/platform.h"
#include "runtime/start.h"

/* clang-format off */
enum { EAGAIN = 6, EBADF = 8, EDQUOT = 19, EFBIG = 22, EINTR = 27, EIO = 29, EISDIR = 31,
       ENOSPC = 51, EPIPE = 64 };
enum { EventClock = 0, CharacterDevice = 2, RightToSeek = 1 << 2, MonotonicClock = 1 };
enum { FromCurrentPosition = 1 };
/* clang-format on */

struct Buffer {
  uintptr_t bytes;
  size_t count;
};

struct DescriptorStatus {
  uint8_t fileType;
  uint16_t flags;
  uint64_t rights;
  uint64_t inheritedRights;
};

struct ClockSubscription {
  uint64_t userData;
  uint64_t eventType;
  uint32_t clock;
  uint64_t nanoseconds;
  uint64_t precision;
  uint16_t flags;
};

#define WASI(name) __attribute__((import_module("wasi_snapshot_preview1"), import_name(name)))
WASI("fd_read") int wasiRead(int stream, const struct Buffer* buffers, size_t count, size_t* done);
WASI("fd_write")
int wasiWrite(int stream, const struct Buffer* buffers, size_t count, size_t* done);
WASI("fd_seek") int wasiSeek(int stream, int64_t distance, int from, uint64_t* position);
WASI("fd_fdstat_get") int wasiStatus(int stream, struct DescriptorStatus* status);
WASI("poll_oneoff")
int wasiPoll(const struct ClockSubscription* wanted, void* events, size_t count, size_t* done);
[[noreturn]] WASI("proc_exit") void wasiExit(int status);

__attribute__((export_name("_start"))) void enter(void) __asm__("_start");
void enter(void) {
  runProgram();
}

/* Hosts differ in which descriptors they can poll, but all of them can sleep. */
static void sleepBriefly(void) {
  const struct ClockSubscription timer = {
      .eventType = EventClock, .clock = MonotonicClock, .nanoseconds = 1000000};
  uint64_t event[4];
  size_t done = 0;
  wasiPoll(&timer, event, 1, &done);
}

static ptrdiff_t transfer(enum Stream stream, struct Buffer buffer) {
  for (;;) {
    size_t done = 0;
    const int error = stream == StandardInput ? wasiRead(stream, &buffer, 1, &done)
                                              : wasiWrite(stream, &buffer, 1, &done);
    if (error == EAGAIN)
      sleepBriefly();
    else if (error != EINTR)
      return error ? -error : (ptrdiff_t)done;
  }
}

ptrdiff_t platformRead(void* bytes, size_t count) {
  return transfer(StandardInput, (struct Buffer){(uintptr_t)bytes, count});
}

ptrdiff_t platformWrite(enum Stream stream, const void* bytes, size_t count) {
  const ptrdiff_t result = transfer(stream, (struct Buffer){(uintptr_t)bytes, count});
  /* A device that takes nothing would have its writer spin. */
  return result == 0 ? -ENOSPC : result;
}

bool platformUnread(size_t count) {
  uint64_t position = 0;
  return wasiSeek(StandardInput, -(int64_t)count, FromCurrentPosition, &position) == 0;
}

const char* platformErrorText(int error) {
  switch (error) {
  case EBADF:
    return "Bad file descriptor";
  case EDQUOT:
    return "Disk quota exceeded";
  case EFBIG:
    return "File too large";
  case EIO:
    return "Input/output error";
  case EISDIR:
    return "Is a directory";
  case ENOSPC:
    return "No space left on device";
  default:
    return nullptr;
  }
}

bool platformIsClosedPipe(int error) {
  return error == EPIPE;
}

bool platformOutputIsTerminal(void) {
  struct DescriptorStatus status = {0};
  return wasiStatus(StandardOutput, &status) == 0 && status.fileType == CharacterDevice &&
         !(status.rights & RightToSeek);
}

/* The guards do not trap. They keep the runtime's data away from a pointer that has left the tape
   and not met its check yet. */
char* platformReserve(size_t size, size_t guard) {
  const size_t firstPage = __builtin_wasm_memory_grow(0, (size + 2 * guard) / PageBytes);
  return firstPage == SIZE_MAX ? nullptr : (char*)(firstPage * PageBytes + guard);
}

void platformCatchSignals(struct Handlers given) {
  (void)given;
}

void platformExit(int status) {
  wasiExit(status);
}

/* A host may refuse the statuses above 125, which shells use for signals. */
void platformDie(int signal) {
  (void)signal;
  wasiExit(BFAOT_FAILURE);
}
