/* The file of --profile-output. */
#include "runtime/platform/kernel32.h"
#include "runtime/profile/file.h"

enum { CP_UTF8 = 65001, GENERIC_WRITE = 0x40000000, FILE_SHARE_READ = 1, CREATE_ALWAYS = 2 };
enum { LongestPath = 32768 };

static Handle file;

int platformCreateFile(const char* path) {
  static uint16_t units[LongestPath];
  if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, units, LongestPath))
    return (int)GetLastError();
  file = CreateFileW(units, GENERIC_WRITE, FILE_SHARE_READ, nullptr, CREATE_ALWAYS, 0, nullptr);
  return (intptr_t)file == -1 ? (int)GetLastError() : 0;
}

int platformWriteFile(const char* bytes, size_t count) {
  uint32_t done = 0;
  return WriteFile(file, bytes, (uint32_t)count, &done, nullptr) ? 0 : (int)GetLastError();
}
