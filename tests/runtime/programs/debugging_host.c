/* Runs p.exe as a debugger of Windows does, and counts the traps at which one would stop. */
#include <stdio.h>
#include <windows.h>

int main(void) {
  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION process;
  if (!CreateProcessA("p.exe", NULL, NULL, NULL, TRUE, DEBUG_ONLY_THIS_PROCESS, NULL, NULL,
                      &startup, &process))
    return 1;
  int traps = 0;
  DEBUG_EVENT event;
  while (WaitForDebugEvent(&event, INFINITE) &&
         event.dwDebugEventCode != EXIT_PROCESS_DEBUG_EVENT) {
    const int isTrap = event.dwDebugEventCode == EXCEPTION_DEBUG_EVENT &&
                       event.u.Exception.ExceptionRecord.ExceptionCode != EXCEPTION_BREAKPOINT;
    traps += isTrap;
    ContinueDebugEvent(event.dwProcessId, event.dwThreadId,
                       isTrap ? DBG_EXCEPTION_NOT_HANDLED : DBG_CONTINUE);
  }
  printf("%d traps, status %lu", traps, event.u.ExitProcess.dwExitCode);
  return 0;
}
