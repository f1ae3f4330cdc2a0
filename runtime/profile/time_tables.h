/* What the compiler links into a program for --profile=time. Only executables have it, and they
   have the compiler's own runtime, so this is no part of the interface in bfaot_runtime.h. */
#ifndef BFAOT_PROFILE_TIME_TABLES_H
#define BFAOT_PROFILE_TIME_TABLES_H

#include <stdint.h>

/* Loops count from 1, in source order. Number 0 is the program, which is around them all. */
struct TimedLoop {
  uint32_t line;
  uint32_t column;
  uint32_t parent;
  /* Offsets into the texts. */
  uint32_t excerpt;
  uint32_t comment;
  uint32_t remark;
};

/* A call of a function that serves several copies of some code, and bears the loops of one. */
struct SharedCall {
  /* The function's `count` loops from `first` stand for those from `firstHere`. */
  uint32_t first;
  uint32_t count;
  uint32_t firstHere;
  /* Has the rest of the function's time. */
  uint32_t loop;
};

/* A row of the next two tables holds from its address to that of the next row. */

/* Stands for the runtime, whose time is its caller's. */
#define BFAOT_NO_OWNER UINT32_MAX

struct OwnerRow {
  uint32_t address;
  /* A loop; the numbers after those are of the shared calls. */
  uint32_t owner;
};

enum FrameBase { NoFrame, StackPointerBase, FramePointerBase };

struct FrameRow {
  uint32_t address;
  uint32_t base;
  /* From the base to the caller's stack pointer. */
  int32_t size;
  /* From there to the saved return address and frame pointer; 0 while one is in its register. */
  int16_t savedLink;
  int16_t savedFrame;
};

struct TimeTables {
  const struct TimedLoop* loops;
  const struct SharedCall* calls;
  const struct OwnerRow* owners;
  const struct FrameRow* frames;
  const char* texts;
  /* Two for each loop: its own, and room for those with the loops inside it. */
  uint64_t (*samples)[2];
  /* Of --profile-output; empty without it. */
  const char* path;
  uint64_t loopCount;
  uint64_t ownerCount;
  uint64_t frameCount;
  /* Naming startSampling and reportSamples here is what links them in. */
  void (*linked[2])(void);
};

#endif
