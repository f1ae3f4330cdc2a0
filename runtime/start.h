/* What each entry point calls. */
#ifndef BFAOT_START_H
#define BFAOT_START_H

_Noreturn void runProgram(void);

#endif
