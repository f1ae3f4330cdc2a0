/* What the tables of both kinds of profile share. */
#ifndef BFAOT_PROFILE_RANKING_H
#define BFAOT_PROFILE_RANKING_H

#include "runtime/message.h"

enum { MaxRows = 20, ShareWidth = 8 };

/* The heaviest loops, heaviest first; of equals, the one that was offered first. */
struct Ranking {
  size_t count;
  /* With a spare place for the loop that drops out. */
  struct {
    size_t loop;
    uint64_t weight;
  } rows[MaxRows + 1];
};

/* A loop without weight is never ranked. */
void offerLoop(struct Ranking* ranking, size_t loop, uint64_t weight);

/* The columns that sayPosition takes. */
int positionWidth(uint32_t line, uint32_t column);
/* A percentage, in ShareWidth columns. */
void sayShare(struct Message* message, double share);

static inline int larger(int a, int b) {
  return a > b ? a : b;
}

#endif
