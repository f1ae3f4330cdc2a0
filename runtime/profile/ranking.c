#include "runtime/profile/ranking.h"

#include "runtime/bfaot_runtime.h"

void offerLoop(struct Ranking* ranking, size_t loop, uint64_t weight) {
  if (weight == 0)
    return;
  size_t place = ranking->count;
  for (; place > 0 && ranking->rows[place - 1].weight < weight; --place)
    ranking->rows[place] = ranking->rows[place - 1];
  ranking->rows[place].loop = loop;
  ranking->rows[place].weight = weight;
  if (ranking->count < MaxRows)
    ++ranking->count;
}

int positionWidth(uint32_t line, uint32_t column) {
  int width = line == 0 ? 0 : 2 + digitCount(line) + digitCount(column);
  for (const char* byte = bfaot_program.source_name; *byte; ++byte)
    width += (*byte & 0xC0) != 0x80; /* Counts characters of UTF-8, not bytes. */
  return width;
}

void sayShare(struct Message* message, double share) {
  const uint64_t permille = (uint64_t)(share * 1000 + 0.5);
  sayUnsigned(message, permille / 10, ShareWidth - 3);
  sayText(message, ".");
  sayUnsigned(message, permille % 10, 0);
  sayText(message, "%");
}
