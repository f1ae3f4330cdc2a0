/* Input and output that is more than bytes passed on. */
#include "runtime/dialects/values.h"

#include "runtime/buffers.h"
#include "runtime/message.h"
#include "runtime/platform.h"
#include "runtime/stop.h"

static int nextByte(void* source) {
  (void)source;
  return bfaot_read();
}

/* An input that can seek never waits. */
static bool isReady(void* source) {
  (void)source;
  return inputBuffer.next < inputBuffer.filled || platformUnread(0);
}

uint64_t bfaot_read_value(uint64_t fallback) {
  static struct Decoder decoder;
  if (!decoder.nextByte)
    decoder = programDecoder(nextByte, nullptr);
  uint64_t value = fallback;
  const enum Decoded outcome = decodeValue(&decoder, &value);
  if (surplusByte(&decoder, isReady) >= 0)
    --inputBuffer.next;
  if (outcome != DecodedNoNumber)
    return value;
  struct Message message = {};
  startFault(&message, 0, 0, "expected a decimal number in the input");
  endLine(&message);
  stop(StatusFailure);
}

void bfaot_write_value(uint64_t value) {
  unsigned char bytes[MostEncodedBytes];
  bfaot_print((const char*)bytes, encodeValue(value, bytes));
}
