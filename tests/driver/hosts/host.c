/* Calls exported programs in every way that a host may, and prints what is wrong. It is both C
   and C++. */
#include "endless.h"
#include "reverse.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? 0 : printf("line %d: %s\n", __LINE__, #condition))

enum { ThreadCount = 8, CallsEach = 50 };

struct Streams {
  /* Null to fail. */
  const char* input;
  /* Writing more fails. */
  size_t room;
  char output[64];
  int failedWrites;
};

static ptrdiff_t readByte(void* user, unsigned char* bytes, size_t most) {
  struct Streams* streams = (struct Streams*)user;
  if (!streams->input || most == 0)
    return -1;
  if (*streams->input == '\0')
    return 0;
  *bytes = (unsigned char)*streams->input++;
  return 1;
}

static int append(void* user, const unsigned char* bytes, size_t count) {
  struct Streams* streams = (struct Streams*)user;
  const size_t used = strlen(streams->output);
  if (used + count > streams->room)
    return ++streams->failedWrites;
  memcpy(streams->output + used, bytes, count);
  return 0;
}

static int gives(int (*program)(const struct bfaot_io*), const char* input, size_t room, int status,
                 const char* output) {
  struct Streams streams = {input, room, {0}, 0};
  const struct bfaot_io io = {&streams, readByte, append};
  return program(&io) == status && strcmp(streams.output, output) == 0 && streams.failedWrites <= 1;
}

static int appendAfterCalling(void* user, const unsigned char* bytes, size_t count) {
  EXPECT(gives(reverse, "inner", 60, 0, "renni"));
  return append(user, bytes, count);
}

static void* callOften(void* unused) {
  for (int call = 0; call < CallsEach; ++call) {
    EXPECT(gives(reverse, "stressed", 60, 0, "desserts"));
    EXPECT(gives(reverse, "longer than its tape", 60, 3, ""));
    EXPECT(gives(reverse, NULL, 60, 1, ""));
    EXPECT(gives(reverse, "abc", 2, 1, ""));
    EXPECT(gives(endless, "x", 60, 4, "xxxxx"));
    EXPECT(gives(endless, "x", 2, 1, "xx"));
  }
  return unused;
}

int main(void) {
  pthread_t threads[ThreadCount];
  for (int index = 0; index < ThreadCount; ++index)
    EXPECT(pthread_create(&threads[index], NULL, callOften, NULL) == 0);
  for (int index = 0; index < ThreadCount; ++index)
    pthread_join(threads[index], NULL);

  struct Streams streams = {"outer", 60, {0}, 0};
  const struct bfaot_io nesting = {&streams, readByte, appendAfterCalling};
  EXPECT(reverse(&nesting) == 0 && strcmp(streams.output, "retuo") == 0);
  EXPECT(reverse(NULL) == 0);
  puts("done");
  return 0;
}
