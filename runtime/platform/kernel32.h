/* What the runtime calls in Windows. kernel32.def lists the same functions for the linker. */
#ifndef BFAOT_PLATFORM_KERNEL32_H
#define BFAOT_PLATFORM_KERNEL32_H

#include <stddef.h>
#include <stdint.h>

typedef void* Handle;

/* How EXCEPTION_RECORD starts. */
struct Exception {
  uint32_t code;
  uint32_t flags;
  const struct Exception* cause;
  const void* instruction;
  uint32_t detailCount;
  /* For an access violation. */
  uintptr_t kindOfAccess;
  uintptr_t address;
};

/* The argument is EXCEPTION_POINTERS, which starts with a pointer to the record. */
typedef int ExceptionHandler(const struct Exception* const* exception);

/* CONTEXT, with the one field that the caller fills in. */
struct Registers {
  _Alignas(16) char before[48];
  uint32_t wanted;
  char after[1180];
};

#define IMPORT __attribute__((dllimport))

IMPORT uint32_t GetLastError(void);
IMPORT void SetLastError(uint32_t error);

IMPORT Handle GetStdHandle(int which);
IMPORT Handle CreateFileW(const uint16_t* path, uint32_t access, uint32_t sharing, void* security,
                          uint32_t action, uint32_t flags, Handle model);
IMPORT uint32_t GetFileType(Handle file);
IMPORT int ReadFile(Handle file, void* bytes, uint32_t count, uint32_t* done, void* overlapped);
IMPORT int WriteFile(Handle file, const void* bytes, uint32_t count, uint32_t* done,
                     void* overlapped);
IMPORT int SetFilePointerEx(Handle file, int64_t distance, int64_t* position, uint32_t from);

IMPORT int GetConsoleMode(Handle console, uint32_t* mode);
IMPORT int SetConsoleMode(Handle console, uint32_t mode);
IMPORT int ReadConsoleW(Handle console, uint16_t* units, uint32_t count, uint32_t* done,
                        void* control);
IMPORT int WriteConsoleW(Handle console, const uint16_t* units, uint32_t count, uint32_t* done,
                         void* reserved);
IMPORT int SetConsoleCtrlHandler(int (*handler)(uint32_t event), int add);

IMPORT int MultiByteToWideChar(uint32_t codePage, uint32_t flags, const char* bytes, int byteCount,
                               uint16_t* units, int unitCount);
IMPORT int WideCharToMultiByte(uint32_t codePage, uint32_t flags, const uint16_t* units,
                               int unitCount, char* bytes, int byteCount, const char* substitute,
                               int* usedSubstitute);

IMPORT int IsDebuggerPresent(void);
IMPORT void* VirtualAlloc(void* address, size_t size, uint32_t action, uint32_t access);
IMPORT void* AddVectoredExceptionHandler(uint32_t first, ExceptionHandler* handler);
IMPORT ExceptionHandler* SetUnhandledExceptionFilter(ExceptionHandler* handler);
/* The register sets that a handler of an exception gets back, as bits of XCR0. */
IMPORT uint64_t GetEnabledXStateFeatures(void);

IMPORT Handle CreateThread(void* security, size_t stackBytes, uint32_t (*run)(void*),
                           void* argument, uint32_t flags, uint32_t* id);
IMPORT uint32_t GetCurrentThreadId(void);
IMPORT Handle OpenThread(uint32_t access, int inherit, uint32_t id);
IMPORT uint32_t SuspendThread(Handle thread);
IMPORT uint32_t ResumeThread(Handle thread);
IMPORT int GetThreadContext(Handle thread, struct Registers* registers);
IMPORT void Sleep(uint32_t milliseconds);
IMPORT Handle GetCurrentProcess(void);
IMPORT int TerminateProcess(Handle process, uint32_t status);

#endif
