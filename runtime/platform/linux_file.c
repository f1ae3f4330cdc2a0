/* The file of --profile-output. */
#include "runtime/platform/linux.h"
#include "runtime/profile/file.h"

enum { AT_FDCWD = -100, O_WRONLY = 1, O_CREAT = 0100, O_TRUNC = 01000, Interrupted = -4 };

static long file;

int platformCreateFile(const char* path) {
  do
    file = call(CallOpenat, AT_FDCWD, (long)path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  while (file == Interrupted);
  return file < 0 ? (int)-file : 0;
}

int platformWriteFile(const char* bytes, size_t count) {
  /* Here a stream is no more than its descriptor. */
  return writeAll((enum Stream)file, bytes, count);
}
