/* Windows charges committed memory against its limit whether it is used or not. So the tape is only
   reserved, and the trap of a first touch commits the stretch around it. */
#include "runtime/platform/windows.h"

enum { MEM_COMMIT = 0x1000, MEM_RESERVE = 0x2000, PAGE_NOACCESS = 1, PAGE_READWRITE = 4 };

/* Enough that the traps cost little beside the first use of the pages. */
enum { StretchBytes = 1 << 20 };

/* The one reservation, without its guards. */
static char* usable;
static size_t usableSize;

/* A debugger would stop at each trap. */
static bool commitAllIfDebugged(void) {
  return IsDebuggerPresent() && VirtualAlloc(usable, usableSize, MEM_COMMIT, PAGE_READWRITE);
}

char* platformReserve(size_t size, size_t guard) {
  char* begin = VirtualAlloc(nullptr, size + 2 * guard, MEM_RESERVE, PAGE_NOACCESS);
  if (!begin)
    return nullptr;
  usable = begin + guard;
  usableSize = size;
  commitAllIfDebugged();
  return usable;
}

bool commitAround(uintptr_t address) {
  const size_t offset = address - (uintptr_t)usable;
  if (offset >= usableSize)
    return false;
  if (commitAllIfDebugged())
    return true;
  const size_t start = offset / StretchBytes * StretchBytes;
  const size_t size = usableSize - start < StretchBytes ? usableSize - start : StretchBytes;
  return VirtualAlloc(usable + start, size, MEM_COMMIT, PAGE_READWRITE) != nullptr;
}
