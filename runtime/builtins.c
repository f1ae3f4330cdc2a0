/* The library functions that LLVM calls on its own, for programs that link no C library. */
#include <stddef.h>
#include <stdint.h>

typedef unsigned char Chunk __attribute__((vector_size(32), aligned(1), may_alias));
typedef uint64_t Word __attribute__((aligned(1), may_alias));

/* Moves as many whole Units as are left, each loaded before it is stored. */
#define MOVE_UPWARD(Unit)                                                                          \
  for (; count - done >= sizeof(Unit); done += sizeof(Unit))                                       \
  *(Unit*)(to + done) = *(const Unit*)(from + done)
#define MOVE_DOWNWARD(Unit)                                                                        \
  for (; count >= sizeof(Unit); count -= sizeof(Unit))                                             \
  *(Unit*)(to + count - sizeof(Unit)) = *(const Unit*)(from + count - sizeof(Unit))

void* memmove(void* destination, const void* source, size_t count) {
  char* to = destination;
  const char* from = source;
  if ((uintptr_t)to - (uintptr_t)from >= count) {
    size_t done = 0;
    MOVE_UPWARD(Chunk);
    MOVE_UPWARD(Word);
    MOVE_UPWARD(char);
  } else {
    MOVE_DOWNWARD(Chunk);
    MOVE_DOWNWARD(Word);
    MOVE_DOWNWARD(char);
  }
  return destination;
}

void* memcpy(void* destination, const void* source, size_t count) {
  return memmove(destination, source, count);
}

void* memset(void* destination, int value, size_t count) {
  unsigned char* to = destination;
  const unsigned char byte = (unsigned char)value;
  for (; count >= sizeof(Chunk); count -= sizeof(Chunk), to += sizeof(Chunk))
    *(Chunk*)to = (Chunk){0} + byte;
  for (; count >= sizeof(Word); count -= sizeof(Word), to += sizeof(Word))
    *(Word*)to = byte * (UINT64_MAX / UINT8_MAX);
  for (; count > 0; --count)
    *to++ = byte;
  return destination;
}

#ifdef __wasm__
/* WebAssembly has no instruction for the high half of a product. */
__uint128_t multiplyWide(__uint128_t a, __uint128_t b) __asm__("__multi3");
__uint128_t multiplyWide(__uint128_t a, __uint128_t b) {
  const uint64_t a0 = (uint32_t)a;
  const uint64_t a1 = (uint64_t)a >> 32;
  const uint64_t b0 = (uint32_t)b;
  const uint64_t b1 = (uint64_t)b >> 32;
  /* Volatile, or LLVM 22 recognizes the wide product and calls this function for it. */
  const volatile uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
  const uint64_t high = a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32) +
                        (uint64_t)(a >> 64) * (uint64_t)b + (uint64_t)a * (uint64_t)(b >> 64);
  return (__uint128_t)high << 64 | (uint64_t)a * (uint64_t)b;
}
#endif
