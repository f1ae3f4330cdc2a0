/* Linux on AArch64: the entry point and the system-call instruction. */
#include "runtime/platform/linux.h"

/* Weak, so that it gives way to a C library's. */
__asm__(".section .text._start, \"ax\"\n"
        ".balign 4\n"
        ".weak _start\n"
        ".cfi_sections .debug_frame\n"
        "_start:\n"
        "  .cfi_startproc\n"
        "  .cfi_undefined x30\n"
        "  mov x29, #0\n"
        "  bl runProgram\n"
        "  .cfi_endproc\n"
        ".previous");

long systemCall(long a, long b, long c, long d, long e, long f, enum SystemCall call) {
  register long x0 __asm__("x0") = a;
  register long x1 __asm__("x1") = b;
  register long x2 __asm__("x2") = c;
  register long x3 __asm__("x3") = d;
  register long x4 __asm__("x4") = e;
  register long x5 __asm__("x5") = f;
  register long x8 __asm__("x8") = call;
  __asm__ volatile("svc #0"
                   : "+r"(x0)
                   : "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5), "r"(x8)
                   : "memory");
  return x0;
}
