/* The tape, the numbers of its cells, and the faults of leaving it. */
#ifndef BFAOT_TAPE_H
#define BFAOT_TAPE_H

#include "runtime/bfaot_runtime.h"
#include "runtime/message.h"

struct Numbering {
  /* The address of cell 0. */
  uintptr_t origin;
  /* On a ring, its bytes: the cells left of cell 0 are the last ones. Else 0. */
  uintptr_t lap;
};

extern struct Numbering numbering;

/* Sets bfaot_tape and returns cell 0. */
void* createTape(void);
int64_t cellNumber(uintptr_t address);
/* "cells FIRST to LAST", for the cells at two addresses. */
void sayCells(struct Message* message, uintptr_t first, uintptr_t last);
/* Does not return if the address lies in the tape or its guards. */
void onBadAccess(uintptr_t address);

static inline bool isOnTape(uintptr_t address) {
  return address - bfaot_tape.begin < bfaot_tape.size;
}

#endif
