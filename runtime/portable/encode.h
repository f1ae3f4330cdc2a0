/* From a cell to the bytes that `.` writes for it. The files of this folder are plain C11 and C++:
   the runtimes and the IR's interpreter include them, and --emit=c copies them. */
#ifndef BFAOT_ENCODE_H
#define BFAOT_ENCODE_H

#include <stddef.h>
#include <stdint.h>

enum EncodingLimit { MostEncodedBytes = 21 };

/* Both return the number of bytes. */

static inline size_t encodeUtf8(uint64_t code, unsigned char* bytes) {
  static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    code = 0xFFFD;
  const size_t count = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t index = count - 1; index > 0; --index, code >>= 6)
    bytes[index] = (unsigned char)(0x80 | (code & 0x3F));
  bytes[0] = (unsigned char)(leads[count] | code);
  return count;
}

static inline size_t encodeDecimal(uint64_t value, unsigned char* bytes) {
  size_t digits = 1;
  for (uint64_t rest = value; rest >= 10; rest /= 10)
    ++digits;
  for (size_t index = digits; index-- > 0; value /= 10)
    bytes[index] = (unsigned char)('0' + value % 10);
  bytes[digits] = '\n';
  return digits + 1;
}

#endif
