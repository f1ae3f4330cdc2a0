/* Remembers the last few long runs in which a scan has found no zero, so that a visit to the end of
   a stack or a trail costs the same at any distance. */
#include "runtime/bfaot_runtime.h"

enum {
  RunCount = 4,
  /* In bytes. Vectors pass a shorter run as fast as it is looked up. */
  ShortestRun = 1024,
  /* In records. Programs work at the ends of a run, so those are left out. */
  Margin = 8,
  /* In records: how far a scan goes singly to reach a run. */
  LongestApproach = 64,
  /* A scan passes about so many bytes in the time that one report takes. */
  BytesPerReport = 256,
};

/* No cell from `low` to `high`, `stride` bytes apart, is zero. Unused while the stride is 0. */
struct Run {
  uintptr_t low;
  uintptr_t high;
  size_t stride;
};

struct bfaot_runs bfaot_runs = {UINTPTR_MAX, 0};

static struct Run runs[RunCount];
static unsigned oldest;
/* Reports may cost as much time as the scans have taken or saved. Then all runs are dropped. */
static size_t reportsLeft;

static void cover(const struct Run* run) {
  if (run->stride != 0 && run->low < bfaot_runs.low)
    bfaot_runs.low = run->low;
  if (run->stride != 0 && run->high > bfaot_runs.high)
    bfaot_runs.high = run->high;
}

/* Keeps the longer of the parts on either side of the cells. */
static void cut(struct Run* run, uintptr_t first, uintptr_t last) {
  const size_t before = first > run->low ? first - run->low : 0;
  const size_t after = last < run->high ? run->high - last : 0;
  if (before < ShortestRun / 2 && after < ShortestRun / 2)
    run->stride = 0;
  else if (before > after)
    run->high = run->low + ((before - 1) / run->stride * run->stride);
  else
    run->low = run->high - ((after - 1) / run->stride * run->stride);
}

void bfaot_forget_all_runs(void) {
  if (bfaot_runs.high == 0)
    return;
  bfaot_runs = (struct bfaot_runs){UINTPTR_MAX, 0};
  for (struct Run* run = runs; run < runs + RunCount; ++run)
    run->stride = 0;
}

void bfaot_forget_runs(const void* first, const void* last) {
  if (reportsLeft == 0) {
    bfaot_forget_all_runs();
    return;
  }
  --reportsLeft;
  bfaot_runs = (struct bfaot_runs){UINTPTR_MAX, 0};
  for (struct Run* run = runs; run < runs + RunCount; ++run) {
    if (run->stride != 0 && (uintptr_t)last >= run->low && (uintptr_t)first <= run->high)
      cut(run, (uintptr_t)first, (uintptr_t)last);
    cover(run);
  }
}

static bool isZero(const char* cell) {
  for (uint32_t byte = 0; byte < bfaot_program.cell_bytes; ++byte)
    if (cell[byte] != 0)
      return false;
  return true;
}

/* The run that a scan from this cell is in, or soon will be. */
static struct Run* runAhead(uintptr_t cell, size_t stride, bool right) {
  const size_t approach = LongestApproach * stride;
  for (struct Run* run = runs; run < runs + RunCount; ++run) {
    const size_t toEnd = right ? run->high - cell : cell - run->low;
    if (run->stride == stride && toEnd <= run->high - run->low + approach && toEnd % stride == 0)
      return run;
  }
  return nullptr;
}

static void remember(struct Run* run, uintptr_t start, uintptr_t found, size_t stride) {
  const bool right = found > start;
  const uintptr_t end = right ? found - (Margin * stride) : found + (Margin * stride);
  if (run == nullptr) {
    run = &runs[oldest++ % RunCount];
    *run = (struct Run){start, start, stride};
  }
  if (right && end > run->high)
    run->high = end;
  if (!right && end < run->low)
    run->low = end;
  cover(run);
  reportsLeft += (right ? found - start : start - found) / BytesPerReport;
}

__attribute__((always_inline)) static inline char* find(char* start, size_t stride,
                                                        bfaot_scan* scan, bool right) {
  struct Run* run = bfaot_runs.high != 0 ? runAhead((uintptr_t)start, stride, right) : nullptr;
  char* cell = start;
  if (run != nullptr) {
    for (; (uintptr_t)cell - run->low > run->high - run->low; cell += right ? stride : -stride)
      if (isZero(cell))
        return cell;
    cell += (right ? run->high : run->low) - (uintptr_t)cell;
  }
  cell = scan(cell, stride, 0, 0);
  if ((size_t)(right ? cell - start : start - cell) >= ShortestRun)
    remember(run, (uintptr_t)start, (uintptr_t)cell, stride);
  return cell;
}

void* bfaot_find_right(void* cell, size_t stride, bfaot_scan* scan) {
  return find(cell, stride, scan, true);
}

void* bfaot_find_left(void* cell, size_t stride, bfaot_scan* scan) {
  return find(cell, stride, scan, false);
}
