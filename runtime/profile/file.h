/* The one file that a profiled program may write. WASI gives it none. */
#ifndef BFAOT_PROFILE_FILE_H
#define BFAOT_PROFILE_FILE_H

#include "runtime/platform.h"

/* Both return 0 or an error code. */
int platformCreateFile(const char* path);
int platformWriteFile(const char* bytes, size_t count);

#endif
