/* The program's input and output, which stop it if they fail. */
#ifndef BFAOT_IO_H
#define BFAOT_IO_H

void startOutput(void);
void flushOutput(void);

#endif
