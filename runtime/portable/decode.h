/* From the bytes of input to the value that `,` stores. */
#ifndef BFAOT_DECODE_H
#define BFAOT_DECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum InputFormat { InputBytes, InputUtf8, InputDecimal };
enum Decoded { DecodedValue, DecodedEnd, DecodedNoNumber };

struct Decoder {
  enum InputFormat format;
  /* CRLF and CR arrive as LF. */
  bool lineFeeds;
  /* What a cell can hold. */
  uint64_t largest;
  /* What is left of the input that the source brought along. */
  const char* text;
  size_t textSize;
  /* Gives the input after that: a byte, or -1 at the end. */
  int (*nextByte)(void* source);
  void* source;

  bool afterReturn;
  bool hasPeeked;
  bool usesSource;
  int peeked;
};

static inline int untranslatedByte(struct Decoder* input) {
  input->usesSource = input->textSize == 0;
  if (input->usesSource)
    return input->nextByte(input->source);
  --input->textSize;
  return (unsigned char)*input->text++;
}

/* A CR arrives at once, since looking for the LF after it would wait for another key. */
static inline int peekByte(struct Decoder* input) {
  if (!input->hasPeeked) {
    int byte = untranslatedByte(input);
    if (input->afterReturn && byte == '\n')
      byte = untranslatedByte(input);
    input->afterReturn = input->lineFeeds && byte == '\r';
    input->peeked = input->afterReturn ? '\n' : byte;
    input->hasPeeked = true;
  }
  return input->peeked;
}

static inline int takeByte(struct Decoder* input) {
  const int byte = peekByte(input);
  input->hasPeeked = false;
  return byte;
}

static inline bool nextIsBetween(struct Decoder* input, int low, int high) {
  return peekByte(input) >= low && peekByte(input) <= high;
}

/* As Unicode recommends, one U+FFFD stands for the longest start of a valid sequence. */
static inline uint64_t decodeUtf8(struct Decoder* input) {
  const uint64_t replacement = 0xFFFD;
  const int lead = takeByte(input);
  if (lead < 0xC2 || lead > 0xF4)
    return lead < 0x80 ? (uint64_t)lead : replacement;
  int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  uint64_t code = (uint64_t)(lead & (0x3F >> more));
  /* The second byte rules out overlong forms, surrogates and what is past U+10FFFF. */
  int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (; more > 0; --more, low = 0x80, high = 0xBF) {
    if (!nextIsBetween(input, low, high))
      return replacement;
    code = code << 6 | (uint64_t)(takeByte(input) & 0x3F);
  }
  return code <= input->largest ? code : replacement;
}

static inline enum Decoded decodeDecimal(struct Decoder* input, uint64_t* value) {
  const bool negative = peekByte(input) == '-';
  if (negative || peekByte(input) == '+')
    takeByte(input);
  if (!nextIsBetween(input, '0', '9'))
    return DecodedNoNumber;
  uint64_t number = 0;
  while (nextIsBetween(input, '0', '9'))
    number = number * 10 + (uint64_t)(takeByte(input) - '0');
  *value = (negative ? 0 - number : number) & input->largest;
  return DecodedValue;
}

/* Stores only if there is a value. */
static inline enum Decoded decodeValue(struct Decoder* input, uint64_t* value) {
  const bool decimal = input->format == InputDecimal;
  while (decimal && (peekByte(input) == ' ' || nextIsBetween(input, '\t', '\r')))
    takeByte(input);
  if (peekByte(input) < 0)
    return DecodedEnd;
  if (decimal)
    return decodeDecimal(input, value);
  *value =
      input->format == InputUtf8 ? decodeUtf8(input) : (uint64_t)takeByte(input) & input->largest;
  return DecodedValue;
}

/* Forgets what was read past the last value, so that another reader of the source can go on from
   there. Returns a byte to put back, or -1. It takes the LF of a CRLF too, unless that may wait. */
static inline int surplusByte(struct Decoder* input, bool (*sourceIsReady)(void* source)) {
  if (input->hasPeeked && input->usesSource) {
    const int byte = input->afterReturn ? '\r' : input->peeked;
    input->hasPeeked = input->afterReturn = false;
    return byte;
  }
  if (input->hasPeeked || !input->afterReturn || input->textSize > 0 ||
      !sourceIsReady(input->source))
    return -1;
  input->afterReturn = false;
  const int byte = untranslatedByte(input);
  return byte == '\n' ? -1 : byte;
}

#endif
