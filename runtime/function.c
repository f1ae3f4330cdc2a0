/* The whole runtime of an exported function. It is kept as bitcode, and becomes a private part of
   each such object. All its state is in the call, so calls may overlap in any way. */
#include "runtime/dialects/values.h"
#include "runtime/portable/ring.h"

void* calloc(size_t count, size_t size);
void free(void* memory);

/* As --emit=header declares it. */
struct bfaot_io {
  void* user;
  ptrdiff_t (*read)(void* user, unsigned char* bytes, size_t most);
  int (*write)(void* user, const unsigned char* bytes, size_t count);
};

/* The buffers are on the caller's stack. */
enum { BufferBytes = 4096 };

struct Call {
  struct bfaot_call shared;
  struct bfaot_io io;
  struct Decoder decoder;
  size_t next;
  size_t filled;
  bool inputEnded;
  size_t written;
  /* How many more bytes --max-output lets out. */
  uint64_t allowance;
  unsigned char input[BufferBytes];
  unsigned char output[BufferBytes];
};

/* In an exported function, each function of the program takes the call too. */
void runCall(void* origin, struct Call* call) __asm__("bfaot_main");

static void stopWith(struct Call* call, int32_t status) {
  if (call->shared.status == BFAOT_SUCCESS)
    call->shared.status = status;
}

__attribute__((noinline)) static void flush(struct Call* call) {
  if (call->written > 0 && call->io.write &&
      call->io.write(call->io.user, call->output, call->written) != 0) {
    call->io.write = nullptr;
    stopWith(call, BFAOT_FAILURE);
  }
  call->written = 0;
}

static bool refill(struct Call* call) {
  if (call->inputEnded)
    return false;
  flush(call);
  const ptrdiff_t count = call->shared.status == BFAOT_SUCCESS
                              ? call->io.read(call->io.user, call->input, BufferBytes)
                              : 0;
  if (count < 0 || count > BufferBytes)
    stopWith(call, BFAOT_FAILURE);
  call->inputEnded = count <= 0 || count > BufferBytes;
  call->next = 0;
  call->filled = call->inputEnded ? 0 : (size_t)count;
  return !call->inputEnded;
}

int32_t bfaot_call_read(struct Call* call) {
  return call->next < call->filled || refill(call) ? call->input[call->next++] : -1;
}

static int nextByte(void* call) {
  return bfaot_call_read(call);
}

uint64_t bfaot_call_read_value(struct Call* call, uint64_t fallback) {
  if (!call->decoder.nextByte)
    call->decoder = programDecoder(nextByte, call);
  if (decodeValue(&call->decoder, &fallback) == DecodedNoNumber)
    stopWith(call, BFAOT_FAILURE);
  return fallback;
}

void bfaot_call_start_output_limit(struct Call* call, uint64_t bytes) {
  call->allowance = bytes;
}

void bfaot_call_write(struct Call* call, uint32_t value) {
  if (call->allowance == 0) {
    stopWith(call, BFAOT_OUTPUT_LIMIT);
    return;
  }
  --call->allowance;
  call->output[call->written++] = (unsigned char)value;
  if (call->written == BufferBytes || bfaot_dialect.unbuffered)
    flush(call);
}

void bfaot_call_print(struct Call* call, const unsigned char* bytes, size_t count) {
  for (size_t index = 0; index < count; ++index)
    bfaot_call_write(call, bytes[index]);
}

void bfaot_call_write_value(struct Call* call, uint64_t value) {
  unsigned char bytes[MostEncodedBytes];
  bfaot_call_print(call, bytes, encodeValue(value, bytes));
}

void* bfaot_call_start_ring(const struct Call* call) {
  return (char*)call->shared.tape.begin + bfaot_program.tape_cells / 2 * bfaot_program.cell_bytes;
}

void* bfaot_call_turn(const struct Call* call, const void* first, size_t count) {
  return turnRing((unsigned char*)call->shared.tape.begin, bfaot_program.tape_cells,
                  bfaot_program.cell_bytes, first, count);
}

/* The compiler gives this the exported name. */
int bfaot_call_entry(const struct bfaot_io* io) {
  const uint64_t margin = (bfaot_program.reach + BFAOT_SCAN_REACH + 63) & ~(uint64_t)63;
  const uint64_t size = bfaot_program.tape_cells * bfaot_program.cell_bytes;
  char* memory =
      size + 2 * margin <= PTRDIFF_MAX ? calloc(1, (size_t)(size + 2 * margin)) : nullptr;
  if (!memory)
    return BFAOT_FAILURE;

  /* Field by field, which leaves the buffers alone. */
  struct Call call;
  call.shared = (struct bfaot_call){.tape = {(uintptr_t)(memory + margin), (uintptr_t)size}};
  call.io = io ? *io : (struct bfaot_io){};
  call.decoder.nextByte = nullptr;
  call.next = call.filled = call.written = 0;
  call.allowance = UINT64_MAX;
  call.inputEnded = !call.io.read;

  runCall(memory + margin, &call);
  free(memory);
  flush(&call);
  return call.shared.status;
}
