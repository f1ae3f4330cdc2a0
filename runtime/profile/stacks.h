/* A profile as folded stacks, which flame graph tools read: `p.bf;p.bf:1:2;p.bf:3:4 120`. */
#ifndef BFAOT_PROFILE_STACKS_H
#define BFAOT_PROFILE_STACKS_H

#include <stdint.h>

/* Loops count from 1. Number 0 is the program, which is around them all. */
struct StackTop {
  uint32_t line;
  uint32_t column;
  uint32_t parent;
  /* Without the loops inside. */
  uint64_t weight;
};

typedef struct StackTop StackTopOf(uint32_t loop);

/* If the file cannot be written, it says so and ends the process. */
void writeStacks(const char* path, uint32_t count, StackTopOf* topOf);

#endif
