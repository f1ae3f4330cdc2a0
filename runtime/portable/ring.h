/* A ring lies on a straight tape, cut open somewhere. Turning it moves the cut. */
#ifndef BFAOT_RING_H
#define BFAOT_RING_H

#include <stddef.h>

#if __STDC_HOSTED__
#include <string.h>
#else
#define memcpy __builtin_memcpy
#endif

static inline void swapBytes(unsigned char* a, unsigned char* b, size_t count) {
  unsigned char held[32];
  for (; count >= sizeof held; count -= sizeof held, a += sizeof held, b += sizeof held) {
    memcpy(held, a, sizeof held);
    memcpy(a, b, sizeof held);
    memcpy(b, held, sizeof held);
  }
  for (; count > 0; --count, ++a, ++b) {
    held[0] = *a;
    *a = *b;
    *b = held[0];
  }
}

/* Exchanges the first `left` bytes with the `right` bytes after them, in place. */
static inline void rotateBytes(unsigned char* bytes, size_t left, size_t right) {
  while (left > 0 && right > 0) {
    if (left <= right) {
      swapBytes(bytes, bytes + left, left);
      bytes += left;
      right -= left;
    } else {
      swapBytes(bytes + left - right, bytes + left, right);
      left -= right;
    }
  }
}

/* Brings the `count` cells from `first` onto the tape, and returns where that cell is now. They get
   a quarter of the other cells ahead of them, so the pointer travels far between turns. */
static inline unsigned char* turnRing(unsigned char* tape, size_t cells, size_t cellBytes,
                                      const unsigned char* first, size_t count) {
  const ptrdiff_t from = (first - tape) / (ptrdiff_t)cellBytes;
  const size_t spare = cells - count;
  const size_t to = from < 0 ? spare / 4 : spare - spare / 4;
  const ptrdiff_t distance = (from - (ptrdiff_t)to) % (ptrdiff_t)cells;
  const size_t left = distance < 0 ? cells - (size_t)-distance : (size_t)distance;
  rotateBytes(tape, left * cellBytes, (cells - left) * cellBytes);
  return tape + to * cellBytes;
}

#endif
