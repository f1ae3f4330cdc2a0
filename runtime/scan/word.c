/* Scans that test an aligned 64-bit word at a time, for processors without vectors. */
#include "runtime/scan/scan.h"

typedef uint64_t Word __attribute__((may_alias));

/* The lowest and the highest bit of each cell of a word. */
static const Word lowBits = UINT64_MAX / (Cell)UINT64_MAX;
static const Word highBits = lowBits << (CELL_BITS - 1);

/* The highest bit of each cell that is zero. No carry leaves a cell. */
static inline Word zeroCells(Word word) {
  return ~(((word & ~highBits) + ~highBits) | word) & highBits;
}

static inline Word addCells(Word a, Word b) {
  return ((a & ~highBits) + (b & ~highBits)) ^ ((a ^ b) & highBits);
}

SPECIALIZED char* scanWords(char* cell, struct Search search) {
  /* Only strides that divide a word visit the same cells of every word. */
  static const Word combs[] = {
      [1] = 0x0101010101010101, [2] = 0x0001000100010001, [4] = 0x0000000100000001};
  if (search.stride > 4 || search.stride == 3)
    return scanSingly(cell, search);

  /* Go singly to the first cell that the scan visits in some word. */
  const uintptr_t flip = search.direction == Right ? 0 : sizeof(Word) - 1;
  for (; ((uintptr_t)cell ^ flip) % sizeof(Word) >= search.stride;
       cell = advance(cell, search, search.stride)) {
    if (visit(cell, search))
      return cell;
  }

  const Word visited = combs[search.stride] << 8 * ((uintptr_t)cell & (search.stride - 1));
  for (;; cell = advance(cell, search, sizeof(Word))) {
    Word* word = (Word*)(cell - (uintptr_t)cell % sizeof(Word));
    if (zeroCells(*word ^ lowBits * search.target) & visited << (CELL_BITS - 1))
      return scanSingly(cell, search);
    if (search.marking)
      *word = addCells(*word, visited * search.mark);
  }
}

DEFINE_SCANS(scanWords);
