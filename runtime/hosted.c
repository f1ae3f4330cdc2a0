/* The entry point of a program that a C compiler links. */
#include "runtime/internal.h"

int main(void) {
  runProgram();
}
