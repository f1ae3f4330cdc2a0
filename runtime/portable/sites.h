/* Finds the copy of shared code that a fault happened in. Sites are the positions that a fault may
   name, in source order. They are written as steps: numbers in groups of seven bits, lowest first.
   The step 2n goes n columns on, to a site. The step 2n+1 goes n lines on, to column 0. */
#ifndef BFAOT_SITES_H
#define BFAOT_SITES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct SiteReader {
  const unsigned char* steps;
  size_t size;
  uint32_t line;
  uint32_t column;
};

static inline bool readSite(struct SiteReader* reader) {
  uint64_t step = 0;
  for (unsigned bits = 0; reader->size > 0;) {
    const unsigned byte = *reader->steps++;
    --reader->size;
    step |= (uint64_t)(byte & 0x7F) << bits;
    bits += 7;
    if (byte >= 0x80)
      continue;
    if (step % 2 == 0) {
      reader->column += (uint32_t)(step / 2);
      return true;
    }
    reader->line += (uint32_t)(step / 2);
    reader->column = 0;
    step = 0;
    bits = 0;
  }
  return false;
}

/* Goes to the first site from the position on, and then `shift` further. Past the last site there
   is no position, which is line 0. */
static inline void shiftPosition(const unsigned char* steps, size_t size, uint32_t shift,
                                 uint32_t* line, uint32_t* column) {
  if (shift == 0 || *line == 0)
    return;
  struct SiteReader reader = {steps, size, 0, 0};
  bool found = readSite(&reader);
  while (found && (reader.line < *line || (reader.line == *line && reader.column < *column)))
    found = readSite(&reader);
  for (; found && shift > 0; --shift)
    found = readSite(&reader);
  *line = found ? reader.line : 0;
  *column = found ? reader.column : 0;
}

#endif
