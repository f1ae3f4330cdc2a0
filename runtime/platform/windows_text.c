/* Between the program's UTF-8 and a console's UTF-16. Set to UTF-8 itself, a console garbles a
   character that comes in two writes, and reads NULs for typed ones that are not ASCII. */
#include "runtime/platform/windows.h"

enum { CP_UTF8 = 65001, ControlZ = 0x1A, MostUnits = 512, MostBytesOfUnit = 3 };

/* Between writes, it holds at most the start of one character. */
struct Pending {
  uint32_t size;
  char bytes[MostUnits];
};

static struct Pending pendingOutput;
static struct Pending pendingErrors;

static bool startsPair(uint16_t unit) {
  return (unit & 0xFC00) == 0xD800;
}

static bool readUnits(uint16_t* units, uint32_t most, uint32_t* count) {
  return ReadConsoleW(handleOf(StandardInput), units, most, count, nullptr);
}

bool readConsole(char* bytes, uint32_t count, uint32_t* done) {
  static bool withinLine;
  uint16_t units[MostUnits];
  const uint32_t room = count / MostBytesOfUnit < MostUnits ? count / MostBytesOfUnit : MostUnits;
  uint32_t unitCount = 0;
  if (!readUnits(units, room - 1, &unitCount))
    return false;
  if (unitCount == 0 || (units[0] == ControlZ && !withinLine && !keysAreRaw()))
    return true;
  uint32_t more = 0;
  if (startsPair(units[unitCount - 1]) && readUnits(units + unitCount, 1, &more))
    unitCount += more;
  withinLine = units[unitCount - 1] != '\n';
  *done = (uint32_t)WideCharToMultiByte(CP_UTF8, 0, units, (int)unitCount, bytes, (int)count,
                                        nullptr, nullptr);
  return true;
}

/* The bytes at the end that may yet become a character. */
static uint32_t unfinishedSize(const struct Pending* pending) {
  for (uint32_t size = 1; size <= 3 && size <= pending->size; ++size) {
    const uint8_t byte = (uint8_t)pending->bytes[pending->size - size];
    if (byte >= 0xC2 && byte <= 0xF4)
      return size < (byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4) ? size : 0;
    if ((byte & 0xC0) != 0x80)
      break;
  }
  return 0;
}

/* The fast memmove would add a fifth to a small program. */
static void copyForward(char* to, const char* from, uint32_t count) {
  while (count-- > 0)
    *to++ = *from++;
}

static bool showAllBut(enum Stream stream, struct Pending* pending, uint32_t kept) {
  const uint32_t shown = pending->size - kept;
  uint16_t units[MostUnits];
  const uint32_t count =
      (uint32_t)MultiByteToWideChar(CP_UTF8, 0, pending->bytes, (int)shown, units, MostUnits);
  copyForward(pending->bytes, pending->bytes + shown, kept);
  pending->size = kept;
  for (uint32_t start = 0, done = 0; start < count; start += done) {
    if (!WriteConsoleW(handleOf(stream), units + start, count - start, &done, nullptr))
      return false;
  }
  return true;
}

bool writeConsole(enum Stream stream, const char* bytes, uint32_t count, uint32_t* done) {
  struct Pending* pending = stream == StandardOutput ? &pendingOutput : &pendingErrors;
  const uint32_t room = sizeof pending->bytes - pending->size;
  *done = count < room ? count : room;
  copyForward(pending->bytes + pending->size, bytes, *done);
  pending->size += *done;
  return showAllBut(stream, pending, unfinishedSize(pending));
}

void finishConsoleText(void) {
  if (pendingOutput.size > 0)
    showAllBut(StandardOutput, &pendingOutput, 0);
}
