/* While the program runs, a console is like a terminal elsewhere: it speaks UTF-8 and obeys escape
   sequences. With --raw-keys it also hands over each key at once. */
#include "runtime/bfaot_runtime.h"
#include "runtime/platform/windows.h"

/* clang-format off */
enum { ENABLE_LINE_INPUT = 2, ENABLE_ECHO_INPUT = 4, ENABLE_VIRTUAL_TERMINAL_INPUT = 0x200 };
enum { ENABLE_PROCESSED_OUTPUT = 1, ENABLE_VIRTUAL_TERMINAL_PROCESSING = 4, CP_UTF8 = 65001 };
/* clang-format on */

/* How the program found a stream. */
struct Original {
  bool isConsole;
  uint32_t mode;
  uint32_t codePage;
};

static struct Original input;
static struct Original output;
static volatile bool keysAreRaw;

void prepareConsole(void) {
  input.isConsole = GetConsoleMode(handleOf(StandardInput), &input.mode);
  if (input.isConsole) {
    input.codePage = GetConsoleCP();
    SetConsoleCP(CP_UTF8);
  }
  output.isConsole = GetConsoleMode(handleOf(StandardOutput), &output.mode);
  if (output.isConsole) {
    output.codePage = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleMode(handleOf(StandardOutput),
                   output.mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  }
}

void restoreConsole(void) {
  if (keysAreRaw)
    SetConsoleMode(handleOf(StandardInput), input.mode);
  if (input.isConsole)
    SetConsoleCP(input.codePage);
  if (output.isConsole) {
    SetConsoleOutputCP(output.codePage);
    SetConsoleMode(handleOf(StandardOutput), output.mode);
  }
}

bool platformOutputIsTerminal(void) {
  return output.isConsole;
}

void bfaot_start_raw_keys(void) {
  if (!input.isConsole)
    return;
  keysAreRaw = true;
  const uint32_t raw = input.mode & ~(uint32_t)(ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT);
  /* Before Windows 10, a console has no escape sequences for keys such as the arrows. */
  if (!SetConsoleMode(handleOf(StandardInput), raw | ENABLE_VIRTUAL_TERMINAL_INPUT))
    SetConsoleMode(handleOf(StandardInput), raw);
}
