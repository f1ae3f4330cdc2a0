/* Composes lines for standard error. */
#include "runtime/message.h"

#include "runtime/bfaot_runtime.h"
#include "runtime/platform.h"

static void send(struct Message* message) {
  if (message->deliver)
    message->deliver(message->bytes, message->length);
  else /* There is nowhere to report that standard error failed. */
    (void)writeAll(StandardError, message->bytes, message->length);
  message->length = 0;
}

static void sayByte(struct Message* message, char byte) {
  if (message->length == sizeof message->bytes)
    send(message);
  message->bytes[message->length++] = byte;
}

void sayText(struct Message* message, const char* text) {
  for (; *text; ++text)
    sayByte(message, *text);
}

void saySpaces(struct Message* message, int count) {
  for (; count > 0; --count)
    sayByte(message, ' ');
}

int digitCount(uint64_t value) {
  int count = 1;
  for (; value >= 10; value /= 10)
    ++count;
  return count;
}

void sayUnsigned(struct Message* message, uint64_t value, int width) {
  saySpaces(message, width - digitCount(value));
  if (value >= 10)
    sayUnsigned(message, value / 10, 0);
  sayByte(message, (char)('0' + value % 10));
}

void saySigned(struct Message* message, int64_t value) {
  if (value < 0)
    sayByte(message, '-');
  sayUnsigned(message, value < 0 ? -(uint64_t)value : (uint64_t)value, 0);
}

void sayPosition(struct Message* message, uint32_t line, uint32_t column) {
  sayText(message, bfaot_program.source_name);
  if (line == 0)
    return;
  sayByte(message, ':');
  sayUnsigned(message, line, 0);
  sayByte(message, ':');
  sayUnsigned(message, column, 0);
}

void sayError(struct Message* message, uint32_t line, uint32_t column, const char* text) {
  sayPosition(message, line, column);
  sayText(message, ": error: ");
  sayText(message, text);
}

void sayReason(struct Message* message, int error) {
  const char* reason = platformErrorText(error);
  sayText(message, reason ? reason : "system error ");
  if (!reason)
    saySigned(message, error);
}

void endLine(struct Message* message) {
  sayByte(message, '\n');
  send(message);
}
