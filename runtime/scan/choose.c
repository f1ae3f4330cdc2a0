/* Picks the scans for the processor that the program finds itself on. */
#include "runtime/scan/scan.h"

#ifdef _WIN32
#include "runtime/platform/kernel32.h"
#endif

#ifdef __x86_64__
#include <cpuid.h>

extern const struct bfaot_scans FOR_WIDTH(avx2Scans), FOR_WIDTH(avx512Scans);

/* The register sets that the operating system saves, as bits of XCR0. */
enum { SavesAvx = 0x06, SavesAvx512 = 0xE6 };

static bool hasAll(unsigned bits, unsigned wanted) {
  return (bits & wanted) == wanted;
}

static const struct bfaot_scans* widerScans(void) {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  __cpuid(1, eax, ebx, ecx, edx);
  /* A processor with XSAVE has leaf 13, and so leaf 7. */
  if (!hasAll(ecx, bit_OSXSAVE | bit_AVX))
    return nullptr;
  unsigned saved = 0;
  __asm__("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
#ifdef _WIN32
  /* A scan goes on after the trap that commits memory, across which Wine keeps no AVX-512 state. */
  saved &= (unsigned)GetEnabledXStateFeatures();
#endif
  __cpuid_count(7, 0, eax, ebx, ecx, edx);
  /* Every processor with BMI2 has LZCNT too. */
  if (!hasAll(saved, SavesAvx) || !hasAll(ebx, bit_AVX2 | bit_BMI | bit_BMI2))
    return nullptr;
  if (hasAll(saved, SavesAvx512) && hasAll(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ))
    return &FOR_WIDTH(avx512Scans);
  return &FOR_WIDTH(avx2Scans);
}
#else
static const struct bfaot_scans* widerScans(void) {
  return nullptr;
}
#endif

extern const struct bfaot_scans FOR_WIDTH(baselineScans);

struct bfaot_scans FOR_WIDTH(bfaot_scans_);

void FOR_WIDTH(chooseScans)(void) {
  const struct bfaot_scans* wider = widerScans();
  FOR_WIDTH(bfaot_scans_) = wider ? *wider : FOR_WIDTH(baselineScans);
}
