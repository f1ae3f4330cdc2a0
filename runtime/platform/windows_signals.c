/* Exceptions and Ctrl-C in the part of signals, and the end of the process. The number of such a
   signal is the status with which Windows would have ended the process. */
#include "runtime/platform/windows.h"

/* clang-format off */
enum { STATUS_ACCESS_VIOLATION = (int)0xC0000005, STATUS_CONTROL_C_EXIT = (int)0xC000013A };
enum { EXCEPTION_CONTINUE_EXECUTION = -1, EXCEPTION_CONTINUE_SEARCH = 0 };
enum { THREAD_SUSPEND_RESUME = 2, THREAD_GET_CONTEXT = 8, CONTEXT_CONTROL = 0x100001 };
/* clang-format on */

static struct Handlers handlers;
static Handle programThread;

static int handleAccess(const struct Exception* const* exception) {
  if ((int)(*exception)->code != STATUS_ACCESS_VIOLATION)
    return EXCEPTION_CONTINUE_SEARCH;
  if (commitAround((*exception)->address))
    return EXCEPTION_CONTINUE_EXECUTION;
  handlers.onBadAccess((*exception)->address);
  return EXCEPTION_CONTINUE_SEARCH;
}

static int handleCrash(const struct Exception* const* exception) {
  handlers.onStopSignal((int)(*exception)->code);
  platformDie((int)(*exception)->code);
}

static uint32_t giveUpOnStalledOutput(void* nothing) {
  (void)nothing;
  waitForStalledOutput(PatienceSeconds);
  platformDie(STATUS_CONTROL_C_EXIT);
}

/* Windows calls this on a new thread. Halting the program's makes it a signal handler. */
static int handleConsoleEvent(uint32_t event) {
  (void)event;
  static _Atomic unsigned eventCount;
  if (eventCount++ == 0) {
    CreateThread(nullptr, 0, giveUpOnStalledOutput, nullptr, 0, nullptr);
    SuspendThread(programThread);
    /* The thread may run on until something asks for its registers. */
    struct Registers registers = {.wanted = CONTEXT_CONTROL};
    GetThreadContext(programThread, &registers);
    handlers.onStopSignal(STATUS_CONTROL_C_EXIT);
    ResumeThread(programThread);
  }
  /* If the console is closing, to return would end the process at once. */
  for (;;)
    Sleep(UINT32_MAX);
}

void platformCatchSignals(struct Handlers given) {
  handlers = given;
  AddVectoredExceptionHandler(true, handleAccess);
  SetUnhandledExceptionFilter(handleCrash);
  programThread =
      OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, false, GetCurrentThreadId());
  if (programThread)
    SetConsoleCtrlHandler(handleConsoleEvent, true);
}

/* ExitProcess would wait for locks that a halted thread may hold. */
void platformExit(int status) {
  finishConsoleText();
  restoreConsole();
  TerminateProcess(GetCurrentProcess(), (uint32_t)status);
  __builtin_unreachable();
}

/* Windows has no status for a closed pipe, so that gets the one which shells show for SIGPIPE. */
void platformDie(int signal) {
  platformExit(signal == SignalClosedPipe ? 128 + signal : signal);
}
