/* The tape of --tape-wrap. */
#include "runtime/portable/ring.h"

#include "runtime/tape.h"

void* bfaot_start_ring(void) {
  numbering.lap = bfaot_tape.size;
  numbering.origin += (size_t)(bfaot_program.tape_cells / 2) * bfaot_program.cell_bytes;
  return (void*)numbering.origin;
}

void* bfaot_turn(const void* first, size_t count) {
  const int64_t number = cellNumber((uintptr_t)first);
  unsigned char* moved = turnRing((unsigned char*)bfaot_tape.begin, bfaot_program.tape_cells,
                                  bfaot_program.cell_bytes, first, count);
  /* The cell keeps its number. */
  const int64_t size = (int64_t)bfaot_tape.size;
  const int64_t origin =
      (int64_t)((uintptr_t)moved - bfaot_tape.begin) - number * bfaot_program.cell_bytes;
  numbering.origin = bfaot_tape.begin + (uintptr_t)((origin % size + size) % size);
  return moved;
}
