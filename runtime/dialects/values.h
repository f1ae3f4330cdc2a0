/* Reading and writing cells as the program's dialect asks, for executables and for functions. */
#ifndef BFAOT_VALUES_H
#define BFAOT_VALUES_H

#include "runtime/bfaot_runtime.h"
#include "runtime/portable/decode.h"
#include "runtime/portable/encode.h"

static inline struct Decoder programDecoder(int (*nextByte)(void*), void* source) {
  return (struct Decoder){.format = (enum InputFormat)bfaot_dialect.io,
                          .lineFeeds = bfaot_dialect.line_feeds,
                          .largest = bfaot_dialect.largest,
                          .text = bfaot_dialect.input,
                          .textSize = bfaot_dialect.input_size,
                          .nextByte = nextByte,
                          .source = source};
}

static inline size_t encodeValue(uint64_t value, unsigned char* bytes) {
  return bfaot_dialect.io == InputUtf8 ? encodeUtf8(value, bytes) : encodeDecimal(value, bytes);
}

#endif
