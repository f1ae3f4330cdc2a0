/* The runtime inside the compiler, which stands in for the executable at the start of `--run`. With
   this and bfaot_runtime.h, it has the same buffers, messages, signals and endings. */
#ifndef BFAOT_RUN_STAND_IN_H
#define BFAOT_RUN_STAND_IN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct Bytes {
  const char* first;
  size_t count;
};

void standInStart(const char* sourceName);
/* The program has reached its end, and the process does. */
__attribute__((noreturn)) void standInFinish(void);
/* Blocks all signals and gives up their handlers. Returns those that were blocked. */
uint64_t standInResign(void);

/* Whether bfaot_read would not wait. */
bool standInInputIsReady(void);
/* The byte that bfaot_read has just returned. */
void standInPutBack(void);

bool standInInputHasEnded(void);
struct Bytes standInUnreadInput(void);
struct Bytes standInPendingOutput(void);

#ifdef __cplusplus
}
#endif

#endif
