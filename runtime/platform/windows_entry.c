/* What a C library would give a program on Windows: the entry point and the stack probe. */
#include "runtime/platform/windows.h"
#include "runtime/start.h"

/* Linkers look for this name in a console program. */
void mainCRTStartup(void) {
  prepareConsole();
  runProgram();
}

/* The stack grows only if its pages are touched in order, so a function with a frame of more than
   a page first calls this, with the size in %rax. It must leave every register as it was. */
__asm__(".text\n"
        ".globl ___chkstk_ms\n"
        "___chkstk_ms:\n"
        "  push %rcx\n"
        "  xor %ecx, %ecx\n"
        "1:\n"
        "  sub $4096, %rcx\n"
        "  testb $0, (%rsp, %rcx)\n"
        "  push %rcx\n"
        "  add %rax, %rcx\n"
        "  pop %rcx\n"
        "  jg 1b\n"
        "  pop %rcx\n"
        "  ret");
