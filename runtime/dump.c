/* What `#` shows under --debug-hash. */
#include "runtime/io.h"
#include "runtime/message.h"
#include "runtime/tape.h"

/* Every target is little-endian. */
static uint64_t cellValue(uintptr_t address) {
  uint64_t value = 0;
  __builtin_memcpy(&value, (const void*)address, bfaot_program.cell_bytes);
  return value;
}

void bfaot_dump(const void* cell, uint32_t line, uint32_t column) {
  /* Keeps the two streams in order where they go to one place. */
  flushOutput();

  const uintptr_t pointer = (uintptr_t)cell;
  const uintptr_t step = bfaot_program.cell_bytes;
  uintptr_t first = pointer - BFAOT_DUMP_RADIUS * step;
  uintptr_t last = pointer + BFAOT_DUMP_RADIUS * step;
  while (first != last && !isOnTape(first))
    first += step;
  while (first != last && !isOnTape(last))
    last -= step;

  struct Message message = {};
  sayPosition(&message, line, column);
  sayText(&message, ": pointer ");
  saySigned(&message, cellNumber(pointer));
  if (!isOnTape(pointer))
    sayText(&message, " (off the tape)");
  if (isOnTape(first)) {
    sayText(&message, ", ");
    sayCells(&message, first, last);
    sayText(&message, ":");
    for (uintptr_t address = first; address <= last; address += step) {
      sayText(&message, address == pointer ? " [" : " ");
      sayUnsigned(&message, cellValue(address), 0);
      sayText(&message, address == pointer ? "]" : "");
    }
  }
  endLine(&message);
}
