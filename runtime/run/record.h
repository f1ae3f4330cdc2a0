/* How far the compiler has run a program when the executable of `--run` takes over. */
#ifndef BFAOT_RUN_RECORD_H
#define BFAOT_RUN_RECORD_H

#include <stdint.h>

/* The bytes of the input follow it, and then the output that is pending. */
struct Record {
  /* What has been taken from standard input, and how much of that the program has read. */
  uint64_t inputTaken;
  uint64_t inputRead;
  /* What the program has written: first what is delivered, and then what is pending. */
  uint64_t outputDelivered;
  uint64_t outputPending;
  /* Those of the program. All are blocked from one's handlers to the other's. */
  uint64_t blockedSignals;
  bool inputHasEnded;
};

#endif
