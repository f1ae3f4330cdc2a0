/* While the program runs, a console obeys escape sequences, like a terminal elsewhere. With
   --raw-keys it also hands over each key at once. */
#include "runtime/bfaot_runtime.h"
#include "runtime/platform/windows.h"

/* clang-format off */
enum { ENABLE_LINE_INPUT = 2, ENABLE_ECHO_INPUT = 4, ENABLE_VIRTUAL_TERMINAL_INPUT = 0x200 };
enum { ENABLE_PROCESSED_OUTPUT = 1, ENABLE_VIRTUAL_TERMINAL_PROCESSING = 4 };
/* clang-format on */

/* How the program found a stream. */
struct Original {
  bool isConsole;
  uint32_t mode;
};

static struct Original originals[StandardError + 1];
static volatile bool isRaw;

void prepareConsole(void) {
  for (enum Stream stream = StandardInput; stream <= StandardError; ++stream)
    originals[stream].isConsole = GetConsoleMode(handleOf(stream), &originals[stream].mode);
  if (isConsole(StandardOutput))
    SetConsoleMode(handleOf(StandardOutput), originals[StandardOutput].mode |
                                                 ENABLE_PROCESSED_OUTPUT |
                                                 ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void restoreConsole(void) {
  if (isRaw)
    SetConsoleMode(handleOf(StandardInput), originals[StandardInput].mode);
  if (isConsole(StandardOutput))
    SetConsoleMode(handleOf(StandardOutput), originals[StandardOutput].mode);
}

bool isConsole(enum Stream stream) {
  return originals[stream].isConsole;
}

bool keysAreRaw(void) {
  return isRaw;
}

bool platformOutputIsTerminal(void) {
  return isConsole(StandardOutput);
}

void bfaot_start_raw_keys(void) {
  if (!isConsole(StandardInput))
    return;
  isRaw = true;
  const uint32_t raw =
      originals[StandardInput].mode & ~(uint32_t)(ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT);
  /* Before Windows 10, a console has no escape sequences for keys such as the arrows. */
  if (!SetConsoleMode(handleOf(StandardInput), raw | ENABLE_VIRTUAL_TERMINAL_INPUT))
    SetConsoleMode(handleOf(StandardInput), raw);
}
