/* Linux on x86-64: the entry point and the system-call instruction. */
#include "runtime/platform/linux.h"

/* Weak, so that it gives way to a C library's. `bfaot --run` may call it as a function. */
__asm__(".section .text._start, \"ax\"\n"
        ".weak _start\n"
        ".cfi_sections .debug_frame\n"
        "_start:\n"
        "  .cfi_startproc\n"
        "  .cfi_undefined rip\n"
        "  xor %ebp, %ebp\n"
        "  and $-16, %rsp\n"
        "  call runProgram\n"
        "  .cfi_endproc\n"
        ".previous");

/* Debuggers know the frame of a signal by this name and these very instructions. */
__asm__(".section .text.__restore_rt, \"ax\"\n"
        "  nop\n"
        "__restore_rt:\n"
        "  mov $15, %rax\n" /* rt_sigreturn */
        "  syscall\n"
        ".previous");
__attribute__((visibility("hidden"))) void signalReturn(void) __asm__("__restore_rt");
void (*const returnFromSignal)(void) = signalReturn;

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
