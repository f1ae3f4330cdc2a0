/* Scans that test 64 bytes at a time, written with clang's portable vectors: one register of
   AVX-512, two of AVX2, four of SSE2, NEON or SIMD128.

   Each block starts at a cell that the scan visits, or ends at one when it goes left, so one mask
   picks the visited lanes in every block. */
#include "runtime/scan/scan.h"

enum { BlockBytes = 64, LaneCount = BlockBytes / sizeof(Cell) };

/* Past this stride, a block holds too few visited cells to pay for its registers. */
#if defined(__AVX512BW__)
enum { MaxStride = 31 };
#elif defined(__AVX2__)
enum { MaxStride = 16 };
#else
enum { MaxStride = 10 };
#endif

typedef Cell Block __attribute__((vector_size(BlockBytes), aligned(1), may_alias));
typedef PASTE(int, CELL_BITS, _t) Truths __attribute__((vector_size(BlockBytes)));
/* One bit a lane, as a vector and as an integer. */
typedef bool LaneBits __attribute__((ext_vector_type(LaneCount)));
typedef unsigned _BitInt(LaneCount) LaneInteger;
union Lanes {
  LaneBits bits;
  LaneInteger integer;
};

struct Pattern {
  /* The visited lanes of a block, for scans to the right and to the left. */
  LaneInteger right;
  LaneInteger left;
  /* The bytes from one block to the next. */
  uint32_t step;
};

/* For a stride of n cells: how many a block holds, and the sum of 1 << (i * n) over them. */
#define VISITS(n) ((LaneCount + (n) - 1) / (n))
#define COMB(n) ((((__uint128_t)1 << VISITS(n) * (n)) - 1) / (((__uint128_t)1 << (n)) - 1))
#define PATTERN(n)                                                                                 \
  {(LaneInteger)COMB(n), (LaneInteger)(COMB(n) << (LaneCount - 1) % (n)),                          \
   sizeof(Cell) * VISITS(n) * (n)}
#define PATTERNS(n) PATTERN(n), PATTERN((n) + 1), PATTERN((n) + 2), PATTERN((n) + 3)

/* By the stride in cells, from 1. */
static const struct Pattern patterns[] = {
    PATTERNS(1),  PATTERNS(5),  PATTERNS(9),  PATTERNS(13),
#ifdef __AVX512BW__
    PATTERNS(17), PATTERNS(21), PATTERNS(25), PATTERNS(29),
#endif
};

SPECIALIZED uint64_t lanesHolding(const Block* block, Cell target) {
  return (union Lanes){.bits = __builtin_convertvector(*block == target, LaneBits)}.integer;
}

/* Stores the whole block: a masked store would stall the loads that follow it. */
SPECIALIZED void markLanes(Block* block, uint64_t lanes, Cell mark) {
  const LaneBits bits = (union Lanes){.integer = (LaneInteger)lanes}.bits;
  *block += (Block)(__builtin_convertvector(bits, Truths) != 0) & mark;
}

SPECIALIZED char* scanBlocks(char* cell, struct Search search) {
  if (__builtin_expect(search.stride > MaxStride, false))
    return scanSingly(cell, search);

  const bool right = search.direction == Right;
  const struct Pattern* pattern = &patterns[search.stride / sizeof(Cell) - 1];
  const uint64_t visited = right ? pattern->right : pattern->left;
  const size_t step = pattern->step;
  for (;; cell = advance(cell, search, step)) {
    Block* block = (Block*)(checked(cell, search) - (right ? 0 : BlockBytes - sizeof(Cell)));
    const uint64_t hits = lanesHolding(block, search.target) & visited;
    if (hits) {
      const int lane = right ? __builtin_ctzll(hits) : 63 - __builtin_clzll(hits);
      const uint64_t passed = right ? ~hits & (hits - 1) : ~(uint64_t)1 << lane;
      if (search.marking)
        markLanes(block, visited & passed, search.mark);
      return checked((char*)block + (unsigned)lane * sizeof(Cell), search);
    }
    if (search.marking)
      markLanes(block, visited, search.mark);
  }
}

DEFINE_SCANS(scanBlocks);
