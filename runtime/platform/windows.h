/* What the files for Windows share. */
#ifndef BFAOT_PLATFORM_WINDOWS_H
#define BFAOT_PLATFORM_WINDOWS_H

#include "runtime/platform.h"
#include "runtime/platform/kernel32.h"

static inline Handle handleOf(enum Stream stream) {
  enum { STD_INPUT_HANDLE = -10 };
  return GetStdHandle(STD_INPUT_HANDLE - (int)stream);
}

/* windows_streams.c */

/* Returns once nothing has been written for that long. */
void waitForStalledOutput(unsigned seconds);

/* windows_console.c */

void prepareConsole(void);
void restoreConsole(void);
bool isConsole(enum Stream stream);
bool keysAreRaw(void);

/* windows_text.c. The first two work as ReadFile and WriteFile do, in UTF-8. */

bool readConsole(char* bytes, uint32_t count, uint32_t* done);
bool writeConsole(enum Stream stream, const char* bytes, uint32_t count, uint32_t* done);
/* Shows a last character that was left unfinished, as U+FFFD. */
void finishConsoleText(void);

/* windows_memory.c */

/* False if the address is none of platformReserve's, or there is no memory for it. */
bool commitAround(uintptr_t address);

#endif
