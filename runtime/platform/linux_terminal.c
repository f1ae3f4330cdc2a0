/* --raw-keys on Linux. The terminal is made raw only while the program runs in its foreground. */
#include "runtime/bfaot_runtime.h"
#include "runtime/platform.h"
#include "runtime/platform/linux.h"

/* clang-format off */
enum { TCSETS = 0x5402, TIOCGPGRP = 0x540F, ICANON = 0x2, ECHO = 0x8, VTIME = 5, VMIN = 6 };
/* clang-format on */

/* The kernel's struct termios. */
struct Settings {
  uint32_t input;
  uint32_t output;
  uint32_t control;
  uint32_t local;
  uint8_t discipline;
  uint8_t keys[19];
};

static struct Settings original;
static struct Settings raw;
static volatile bool changed;

static bool getSettings(struct Settings* settings) {
  return call(CallIoctl, StandardInput, TCGETS, (long)settings, 0) == 0;
}

/* A terminal that is not the process's own has no background for it. */
static bool isInBackground(void) {
  int foreground = 0;
  return call(CallIoctl, StandardInput, TIOCGPGRP, (long)&foreground, 0) == 0 &&
         foreground != call(CallGetpgid, 0, 0, 0, 0);
}

static bool areOurs(const struct Settings* settings) {
  for (size_t index = 0; index < sizeof raw; ++index) {
    if (((const char*)settings)[index] != ((const char*)&raw)[index])
      return false;
  }
  return true;
}

/* A handler that came between these calls could take the raw settings for the original ones. */
static void makeRaw(void) {
  const uint64_t blocked = setBlockedSignals(UINT64_MAX);
  struct Settings current;
  if (!isInBackground() && getSettings(&current)) {
    /* Some shells give a job back the settings that they saw when it stopped. */
    if (!changed && !areOurs(&current))
      original = current;
    raw = original;
    raw.local &= ~(uint32_t)(ICANON | ECHO);
    raw.keys[VMIN] = 1;
    raw.keys[VTIME] = 0;
    call(CallIoctl, StandardInput, TCSETS, (long)&raw, 0);
    changed = true;
  }
  setBlockedSignals(blocked);
}

static void makeRawOnce(void) {
  if (!changed)
    makeRaw();
}

/* A script around the program obeys Ctrl-Z or Ctrl-C first, so the user's shell may have taken the
   terminal by now. Settings that it has put in stay. */
static void restore(void) {
  const uint64_t blocked = setBlockedSignals(UINT64_MAX);
  struct Settings current;
  if (changed && (!isInBackground() || (getSettings(&current) && areOurs(&current))))
    call(CallIoctl, StandardInput, TCSETS, (long)&original, 0);
  changed = false;
  setBlockedSignals(blocked);
}

/* The signal is blocked in its handler. It is sent first, so that an early SIGCONT cancels it. */
static void handleSuspension(int signal) {
  const struct SignalAction own = setHandler(signal, SIG_DFL);
  call(CallKill, call(CallGetpid, 0, 0, 0, 0), signal, 0, 0);
  restore();
  unblock(signal);
  setHandler(signal, own.handler);
  makeRaw();
}

void bfaot_start_raw_keys(void) {
  struct Settings settings;
  if (!getSettings(&settings))
    return;
  terminalHooks = (struct TerminalHooks){.beforeRead = makeRawOnce, .beforeEnd = restore};
  for (int signal = SIGTSTP; signal <= SIGTTOU; ++signal) {
    if (setHandler(signal, (uintptr_t)handleSuspension).handler == SIG_IGN)
      setHandler(signal, SIG_IGN);
  }
  /* After a SIGSTOP, which has no handler, the shell has put in its own settings. */
  setHandler(SIGCONT, (uintptr_t)makeRaw);
  makeRaw();
}
