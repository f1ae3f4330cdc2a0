/* The entry point of a program that a C compiler links. */
#include "runtime/start.h"

int main(void) {
  runProgram();
}
