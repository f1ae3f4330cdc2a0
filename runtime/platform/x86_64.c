/* Linux on x86-64: the entry point and the system-call instruction. */
#include "runtime/platform/linux.h"

/* Weak, so that it gives way to a C library's. The kernel aligns the stack. */
__asm__(".section .text._start, \"ax\"\n"
        ".weak _start\n"
        "_start:\n"
        "  xor %ebp, %ebp\n"
        "  call runProgram\n"
        ".previous");

__attribute__((naked)) void returnFromSignal(void) {
  __asm__("mov $15, %eax\n" /* rt_sigreturn */
          "syscall");
}

long systemCall(long a, long b, long c, long d, long e, long f, enum SystemCall call) {
  register long r10 __asm__("r10") = d;
  register long r8 __asm__("r8") = e;
  register long r9 __asm__("r9") = f;
  long result = call;
  __asm__ volatile("syscall"
                   : "+a"(result)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return result;
}
