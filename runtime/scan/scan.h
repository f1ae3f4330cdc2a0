/* What all scans share. Each file that includes this is compiled once for each cell width, given as
   CELL_BITS, and a file of scans once for each instruction set, named by SCANS. */
#ifndef BFAOT_SCAN_H
#define BFAOT_SCAN_H

#include "runtime/tape.h"

#define PASTE_TOKENS(a, b, c) a##b##c
#define PASTE(a, b, c) PASTE_TOKENS(a, b, c)
/* FOR_WIDTH(name) is name8, name16, name32 or name64. */
#define FOR_WIDTH(name) PASTE(name, CELL_BITS, )

typedef PASTE(uint, CELL_BITS, _t) Cell;

/* The four scans are one function with constant arguments, so that each folds to its own code. */
#define SPECIALIZED __attribute__((always_inline)) static inline

enum Direction { Left = -1, Right = 1 };

struct Search {
  enum Direction direction;
  bool marking;
  /* In bytes. */
  size_t stride;
  Cell target;
  Cell mark;
};

SPECIALIZED char* advance(char* cell, struct Search search, size_t bytes) {
  return search.direction == Right ? cell + bytes : cell - bytes;
}

/* Does the work of guard pages where there are none. A scan for zero on an exact tape goes on: it
   ends in the margin, and the program then reports the fault with its position. So does the first
   step of a scan for a marker, which the program may have put just off the tape. An exported
   function always has an exact tape. */
SPECIALIZED char* checked(char* cell, __attribute__((unused)) struct Search search) {
#if defined(__wasm__) && !defined(FOR_FUNCTION)
  const bool goesOn = search.target == 0
                          ? bfaot_program.tape_cells != 0
                          : isOnTape((uintptr_t)advance(cell, search, -search.stride));
  if (!isOnTape((uintptr_t)cell) && !goesOn)
    bfaot_fault(cell, 0, 0);
#endif
  return cell;
}

/* Whether the cell holds the target. If not, marks it. */
SPECIALIZED bool visit(char* cell, struct Search search) {
  const Cell value = *(Cell*)checked(cell, search);
  if (value == search.target)
    return true;
  if (search.marking)
    *(Cell*)cell = (Cell)(value + search.mark);
  return false;
}

SPECIALIZED char* scanSingly(char* cell, struct Search search) {
#pragma clang loop unroll_count(2)
  while (!visit(cell, search))
    cell = advance(cell, search, search.stride);
  return cell;
}

#define DEFINE_SCAN(name, scan, direction, marking)                                                \
  static void* name(void* cell, size_t stride, uint64_t target, uint64_t mark) {                   \
    return scan(cell, (struct Search){direction, marking, stride, (Cell)target, (Cell)mark});      \
  }

/* Defines the table of the four scans from a function with the signature of scanSingly. */
#define DEFINE_SCANS(scan)                                                                         \
  DEFINE_SCAN(findRight, scan, Right, false)                                                       \
  DEFINE_SCAN(findLeft, scan, Left, false)                                                         \
  DEFINE_SCAN(markRight, scan, Right, true)                                                        \
  DEFINE_SCAN(markLeft, scan, Left, true)                                                          \
  const struct bfaot_scans FOR_WIDTH(SCANS) = {findRight, findLeft, markRight, markLeft}

#endif
