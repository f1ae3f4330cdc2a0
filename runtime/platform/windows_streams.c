/* The standard streams on Windows. Files and pipes get every byte as it is. */
#include "runtime/platform/windows.h"

/* clang-format off */
enum { ERROR_PATH_NOT_FOUND = 3, ERROR_ACCESS_DENIED = 5, ERROR_INVALID_HANDLE = 6, ERROR_HANDLE_EOF = 38,
       ERROR_HANDLE_DISK_FULL = 39, ERROR_BROKEN_PIPE = 109, ERROR_DISK_FULL = 112,
       ERROR_FILE_TOO_LARGE = 223, ERROR_NO_DATA = 232, ERROR_PIPE_NOT_CONNECTED = 233,
       ERROR_OPERATION_ABORTED = 995, ERROR_IO_DEVICE = 1117 };
enum { FILE_TYPE_DISK = 1, FILE_TYPE_PIPE = 3, FILE_CURRENT = 1 };
/* clang-format on */

/* What a pipe holds by default. A longer write would hide the progress of a slow reader. */
enum { SmallWriteBytes = 4096 };

static _Atomic bool isWatched;
static _Atomic unsigned writesDone;

ptrdiff_t platformRead(void* bytes, size_t count) {
  for (;; Sleep(1)) {
    uint32_t done = 0;
    SetLastError(0);
    const bool worked = isConsole(StandardInput) ? readConsole(bytes, (uint32_t)count, &done)
                                                 : ReadFile(handleOf(StandardInput), bytes,
                                                            (uint32_t)count, &done, nullptr);
    const uint32_t error = GetLastError();
    if (done > 0)
      return done;
    /* Ctrl-C makes a console's read succeed with no bytes. The other is a non-blocking pipe. */
    if (error == ERROR_OPERATION_ABORTED || error == ERROR_NO_DATA)
      continue;
    const bool ended = worked || error == ERROR_HANDLE_EOF || platformIsClosedPipe((int)error);
    return ended ? 0 : -(ptrdiff_t)error;
  }
}

ptrdiff_t platformWrite(enum Stream stream, const void* bytes, size_t count) {
  if (isWatched && count > SmallWriteBytes)
    count = SmallWriteBytes;
  /* A non-blocking pipe takes all of a write or nothing. */
  for (;; count -= count / 2) {
    uint32_t done = 0;
    const bool worked = isConsole(stream)
                            ? writeConsole(stream, bytes, (uint32_t)count, &done)
                            : WriteFile(handleOf(stream), bytes, (uint32_t)count, &done, nullptr);
    if (!worked)
      return -(ptrdiff_t)GetLastError();
    if (done > 0) {
      ++writesDone;
      return done;
    }
    if (GetFileType(handleOf(stream)) != FILE_TYPE_PIPE)
      return -ERROR_DISK_FULL;
    Sleep(1);
  }
}

void waitForStalledOutput(unsigned seconds) {
  isWatched = true;
  unsigned before = 0;
  do {
    before = writesDone;
    Sleep(1000 * seconds);
  } while (writesDone != before);
}

bool platformUnread(size_t count) {
  return GetFileType(handleOf(StandardInput)) == FILE_TYPE_DISK &&
         SetFilePointerEx(handleOf(StandardInput), -(int64_t)count, nullptr, FILE_CURRENT);
}

const char* platformErrorText(int error) {
  switch (error) {
  case ERROR_PATH_NOT_FOUND:
    return "No such file or directory";
  case ERROR_ACCESS_DENIED:
    return "Permission denied";
  case ERROR_INVALID_HANDLE:
    return "Bad file descriptor";
  case ERROR_HANDLE_DISK_FULL:
  case ERROR_DISK_FULL:
    return "No space left on device";
  case ERROR_FILE_TOO_LARGE:
    return "File too large";
  case ERROR_IO_DEVICE:
    return "Input/output error";
  default:
    return nullptr;
  }
}

bool platformIsClosedPipe(int error) {
  return error == ERROR_BROKEN_PIPE || error == ERROR_NO_DATA || error == ERROR_PIPE_NOT_CONNECTED;
}
