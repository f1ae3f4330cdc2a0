/* Linux on RISC-V: the entry point and the system-call instruction. */
#include "runtime/platform/linux.h"

/* Weak, so that it gives way to a C library's. lld makes no use of gp, so that stays unset. */
__asm__(".section .text._start, \"ax\"\n"
        ".balign 4\n"
        ".weak _start\n"
        ".cfi_sections .debug_frame\n"
        "_start:\n"
        "  .cfi_startproc\n"
        "  .cfi_undefined ra\n"
        "  li fp, 0\n"
        "  call runProgram\n"
        "  .cfi_endproc\n"
        ".previous");

long systemCall(long a, long b, long c, long d, long e, long f, enum SystemCall call) {
  register long a0 __asm__("a0") = a;
  register long a1 __asm__("a1") = b;
  register long a2 __asm__("a2") = c;
  register long a3 __asm__("a3") = d;
  register long a4 __asm__("a4") = e;
  register long a5 __asm__("a5") = f;
  register long a7 __asm__("a7") = call;
  __asm__ volatile("ecall"
                   : "+r"(a0)
                   : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a5), "r"(a7)
                   : "memory");
  return a0;
}
