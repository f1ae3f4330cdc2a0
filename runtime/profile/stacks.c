#include "runtime/profile/stacks.h"

#include "runtime/bfaot_runtime.h"
#include "runtime/message.h"
#include "runtime/profile/file.h"

/* The first failure to write the file. */
static int error;
static bool isStandardOutput;

static void writeToFile(const char* bytes, size_t count) {
  if (!error)
    error =
        isStandardOutput ? writeAll(StandardOutput, bytes, count) : platformWriteFile(bytes, count);
}

/* The format has no escapes, so the bytes that it gives a meaning are replaced. */
static void sayName(struct Message* message) {
  for (const char* byte = bfaot_program.source_name; *byte; ++byte)
    sayText(message, *byte == ';' || *byte == '\n' ? "_" : (char[]){*byte, 0});
}

static void sayStack(struct Message* message, uint32_t loop, StackTopOf* topOf) {
  if (loop == 0) {
    sayName(message);
    return;
  }
  const struct StackTop top = topOf(loop);
  sayStack(message, top.parent, topOf);
  sayText(message, ";");
  sayName(message);
  sayText(message, ":");
  sayUnsigned(message, top.line, 0);
  sayText(message, ":");
  sayUnsigned(message, top.column, 0);
}

void writeStacks(const char* path, uint32_t count, StackTopOf* topOf) {
  isStandardOutput = path[0] == '-' && !path[1];
  error = isStandardOutput ? 0 : platformCreateFile(path);
  struct Message line = {.deliver = writeToFile};
  for (uint32_t loop = 0; loop < count && !error; ++loop) {
    if (topOf(loop).weight == 0)
      continue;
    sayStack(&line, loop, topOf);
    sayText(&line, " ");
    sayUnsigned(&line, topOf(loop).weight, 0);
    endLine(&line);
  }
  if (!error)
    return;
  struct Message message = {};
  sayError(&message, 0, 0, "cannot write the profile to '");
  sayText(&message, path);
  sayText(&message, "': ");
  sayReason(&message, error);
  endLine(&message);
  platformExit(BFAOT_FAILURE);
}
