/* The tape, and the faults of leaving it.

     | guard | margin | left of cell 0 | cell 0 and right of it | margin | guard |

   The margins let optimized code read past an end without testing for it. */
#include "runtime/tape.h"

#include "runtime/platform.h"
#include "runtime/stop.h"

static const char noMemory[] = "there is not enough memory for the tape";

enum {
  DefaultLeftBytes = 64 << 20,
  DefaultRightBytes = 1 << 30,
};

struct bfaot_tape bfaot_tape;
struct Numbering numbering;

/* The tape with its margins. */
static uintptr_t usableBegin;
static uintptr_t usableSize;
static uintptr_t guardSize;
static volatile bool hasFaulted;

static size_t wholePages(uint64_t bytes) {
  return (size_t)(bytes + PageBytes - 1) & -(size_t)PageBytes;
}

/* `left` is a multiple of PageBytes, so cell 0 starts a page. */
static bool reserveTape(size_t left, uint64_t right) {
  const uint64_t reach = bfaot_program.reach + BFAOT_SCAN_REACH;
  /* Within these bounds no sum below overflows. */
  if (right > SIZE_MAX / 2 || bfaot_program.reach > SIZE_MAX / 16)
    return false;
  const size_t margin = wholePages(reach);
  const size_t guard = 2 * margin;
  const size_t size = margin + left + wholePages(right + reach);
  const uintptr_t begin = (uintptr_t)platformReserve(size, guard);
  if (!begin)
    return false;
  usableBegin = begin;
  usableSize = size;
  guardSize = guard;
  numbering.origin = begin + margin + left;
  bfaot_tape = (struct bfaot_tape){.begin = begin + margin, .size = left + (size_t)right};
  return true;
}

static bool reserveExactTape(void) {
  uint64_t bytes = 0;
  return !__builtin_mul_overflow(bfaot_program.tape_cells, bfaot_program.cell_bytes, &bytes) &&
         reserveTape(0, bytes);
}

/* Under an address-space limit, takes most of what there is. */
static bool reserveDefaultTape(void) {
  for (size_t right = DefaultRightBytes; right >= PageBytes; right = right / 32 * 24) {
    if (reserveTape(wholePages(right / (DefaultRightBytes / DefaultLeftBytes)), right))
      return true;
  }
  return false;
}

void* createTape(void) {
  if (bfaot_program.tape_cells ? reserveExactTape() : reserveDefaultTape())
    return (void*)numbering.origin;
  struct Message message = {};
  sayError(&message, 0, 0, noMemory);
  endLine(&message);
  platformExit(StatusFailure);
}

int64_t cellNumber(uintptr_t address) {
  const uintptr_t lap = address < numbering.origin ? numbering.lap : 0;
  return (intptr_t)(address + lap - numbering.origin) / (intptr_t)bfaot_program.cell_bytes;
}

void sayCells(struct Message* message, uintptr_t first, uintptr_t last) {
  sayText(message, "cells ");
  saySigned(message, cellNumber(first));
  sayText(message, " to ");
  saySigned(message, cellNumber(last));
}

const char* bfaot_report_fault(const void* cell, uint32_t line, uint32_t column) {
  const int64_t number = cellNumber((uintptr_t)cell);
  struct Message message = {};
  startFault(&message, line, column, "ran off the ");
  sayText(&message, number < 0 ? "left" : "right");
  sayText(&message, " end of the tape");
  /* Without a position, the address is only near the cell that the source touches. */
  if (line != 0) {
    sayText(&message, " at cell ");
    saySigned(&message, number);
  }
  sayText(&message, " (it has ");
  sayCells(&message, bfaot_tape.begin,
           bfaot_tape.begin + bfaot_tape.size - bfaot_program.cell_bytes);
  sayText(&message, ")");
  endLine(&message);
  if (!bfaot_program.tape_cells) {
    sayText(&message, "  hint: if the pointer drifts, --tape-size=30000 stops it sooner, at the "
                      "command");
    endLine(&message);
  }
  hasFaulted = true;
  return (const char*)(usableBegin - 1);
}

void bfaot_fault(const void* cell, uint32_t line, uint32_t column) {
  bfaot_report_fault(cell, line, column);
  stop(StatusFault);
}

const char* bfaot_check(const void* cell, uint32_t line, uint32_t column) {
  const uintptr_t address = (uintptr_t)cell;
  if (!isOnTape(address))
    return bfaot_report_fault(cell, line, column);
  /* A signal may end the program at any time. */
  volatile struct bfaot_profile* profile = bfaot_program.profile;
  if (profile && address < profile->lowest)
    profile->lowest = address;
  if (profile && address > profile->highest)
    profile->highest = address;
  return cell;
}

void onBadAccess(uintptr_t address) {
  if (hasFaulted)
    stop(StatusFault);
  /* Only a platform that commits memory as it is touched can fail here. */
  if (address - usableBegin < usableSize) {
    struct Message message = {};
    startFault(&message, 0, 0, noMemory);
    endLine(&message);
    stop(StatusFailure);
  }
  if (address - (usableBegin - guardSize) < usableSize + 2 * guardSize)
    bfaot_fault((const void*)address, 0, 0);
}
