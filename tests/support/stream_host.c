/* Runs the exported function `program` on the standard streams, a few bytes at a time. */
#include "program.h"

#include <unistd.h>

static ptrdiff_t readInput(void* user, unsigned char* bytes, size_t most) {
  (void)user;
  return read(STDIN_FILENO, bytes, most < 3 ? most : 3);
}

static int writeOutput(void* user, const unsigned char* bytes, size_t count) {
  (void)user;
  return write(STDOUT_FILENO, bytes, count) != (ptrdiff_t)count;
}

int main(void) {
  const struct bfaot_io io = {NULL, readInput, writeOutput};
  return program(&io);
}
