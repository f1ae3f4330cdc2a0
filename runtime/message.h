/* Composes lines for standard error. */
#ifndef BFAOT_MESSAGE_H
#define BFAOT_MESSAGE_H

#include <stddef.h>
#include <stdint.h>

/* A line is one write unless it outgrows the buffer. Zero is the empty message. */
struct Message {
  /* Takes the bytes in place of standard error, unless it is null. */
  void (*deliver)(const char* bytes, size_t count);
  size_t length;
  char bytes[248];
};

void sayText(struct Message* message, const char* text);
void saySpaces(struct Message* message, int count);
/* Right-aligned in `width` columns. */
void sayUnsigned(struct Message* message, uint64_t value, int width);
void saySigned(struct Message* message, int64_t value);
/* "file:line:column", or the file alone for line 0. */
void sayPosition(struct Message* message, uint32_t line, uint32_t column);
/* The position, then ": error: " and the text. */
void sayError(struct Message* message, uint32_t line, uint32_t column, const char* text);
/* What an error code of the platform means. */
void sayReason(struct Message* message, int error);
/* Sends the line, and leaves the message empty. */
void endLine(struct Message* message);

int digitCount(uint64_t value);

#endif
