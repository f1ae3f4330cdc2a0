/* What each entry point calls. */
#ifndef BFAOT_START_H
#define BFAOT_START_H

[[noreturn]] void runProgram(void);

#endif
