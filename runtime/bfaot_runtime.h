/* The interface between a compiled program and the bfaot runtime. */
#ifndef BFAOT_RUNTIME_H
#define BFAOT_RUNTIME_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BFAOT_INTERFACE_VERSION 1

/* How a program ends. */
#define BFAOT_SUCCESS 0
#define BFAOT_FAILURE 1
#define BFAOT_FAULT 3
#define BFAOT_OUT_OF_STEPS 4
#define BFAOT_OUTPUT_LIMIT 4

/* What the program defines. */

struct bfaot_loop_counts {
  uint64_t entries;
  uint64_t trips;
};

struct bfaot_loop_site {
  uint32_t line;
  uint32_t column;
  const char* text;
};

struct bfaot_profile {
  size_t loop_count;
  const struct bfaot_loop_site* sites;
  struct bfaot_loop_counts* counts;
  /* Addresses of the outermost cells touched. They start as UINTPTR_MAX and 0. */
  uintptr_t lowest;
  uintptr_t highest;
  /* Called as the program ends. Naming bfaot_report_profile here is what links it in. */
  void (*report)(const struct bfaot_profile* profile);
};

struct bfaot_program {
  uint32_t interface_version;
  uint32_t cell_bytes;
  /* The exact number of cells, or 0 for the default tape. */
  uint64_t tape_cells;
  /* How many bytes from a cell of the tape the code may read, and write back unchanged. The runtime
     puts at least this much zeroed memory past both ends, and twice as much guard beyond that. */
  uint64_t reach;
  const char* source_name;
  /* Null unless the program reports its loops as it ends. */
  struct bfaot_profile* profile;
};

extern const struct bfaot_program bfaot_program;

/* Runs the program, with the pointer at `origin`, cell 0 of a tape of zeros. */
void bfaot_main(void* origin);

/* What the runtime defines. */

/* The tape is the `size` bytes from `begin`. It does not change once bfaot_main runs. */
struct bfaot_tape {
  uintptr_t begin;
  uintptr_t size;
};

extern struct bfaot_tape bfaot_tape;

/* The next byte of input, or -1 at its end. */
int32_t bfaot_read(void);
/* Writes the low 8 bits. */
void bfaot_write(uint32_t value);
void bfaot_print(const char* bytes, size_t count);

/* Reports a cell off the tape and exits with status 3. Line 0 means that there is no position. */
__attribute__((noreturn)) void bfaot_fault(const void* cell, uint32_t line, uint32_t column);
/* The same report. It returns an address, and the program exits as it reads that: a debugger then
   stops in the program's own code. Only for platforms with guard pages. */
const char* bfaot_report_fault(const void* cell, uint32_t line, uint32_t column);
/* Both test and report, for code that must be short. It returns an address to read: the cell's, if
   that is on the tape. With a profile it also records the cell as used. */
const char* bfaot_check(const void* cell, uint32_t line, uint32_t column);

/* Shared code has the positions of one copy. A fault names the position that is this many sites
   further on. A program that sets it also defines bfaot_sites. */
extern uint32_t bfaot_site_shift;

/* The positions that a fault may name, as portable/sites.h encodes them. */
struct bfaot_sites {
  const unsigned char* steps;
  size_t size;
};

extern const struct bfaot_sites bfaot_sites;

/* Shows the position, the pointer and the BFAOT_DUMP_RADIUS cells on each side of it. */
#define BFAOT_DUMP_RADIUS 4
void bfaot_dump(const void* cell, uint32_t line, uint32_t column);

/* Lists the hottest loops and the span of tape used. */
void bfaot_report_profile(const struct bfaot_profile* profile);

/* Not on WASI: the same, and writes the trips as folded stacks. The program then defines this. */
void bfaot_report_and_write_profile(const struct bfaot_profile* profile);

struct bfaot_profile_output {
  const char* path;
  /* For each loop, one more than the index of the loop around it, or 0. */
  const uint32_t* parents;
};

extern const struct bfaot_profile_output bfaot_profile_output;

/* While the cell is not `target`: adds `mark` to it and goes `stride` bytes on, a positive multiple
   of the cell size. Returns the cell that holds `target`. */
typedef void* bfaot_scan(void* cell, size_t stride, uint64_t target, uint64_t mark);

/* The best scans for this processor, set before bfaot_main runs. The
   `find` pair ignores `mark`. */
struct bfaot_scans {
  bfaot_scan* find_right;
  bfaot_scan* find_left;
  bfaot_scan* mark_right;
  bfaot_scan* mark_left;
};

/* By the bits in a cell. Only the tables that a program names are linked in. */
extern struct bfaot_scans bfaot_scans_8, bfaot_scans_16, bfaot_scans_32, bfaot_scans_64;

/* The same as `scan` for a zero, but they skip long runs that they have passed before. A program
   that calls them must report to bfaot_forget_runs the first and the last cell of each stretch in
   which it may have stored a zero, before it calls them again. */
void* bfaot_find_right(void* cell, size_t stride, bfaot_scan* scan);
void* bfaot_find_left(void* cell, size_t stride, bfaot_scan* scan);
void bfaot_forget_runs(const void* first, const void* last);
void bfaot_forget_all_runs(void);

/* A stretch that lies wholly outside these addresses needs no report. */
struct bfaot_runs {
  uintptr_t low;
  uintptr_t high;
};

extern struct bfaot_runs bfaot_runs;

/* A scan reads up to a vector and a stride past the cell that it finds. */
#define BFAOT_SCAN_REACH 256

/* Dialects. Each function is linked in only if the program calls it. */

/* A program defines this if it calls one of the next four functions. */
struct bfaot_dialect {
  /* What a cell can hold. */
  uint64_t largest;
  uint64_t max_steps;
  /* Read before standard input. */
  const char* input;
  size_t input_size;
  /* 0 for bytes, 1 for UTF-8 and 2 for decimal numbers. */
  uint8_t io;
  uint8_t line_feeds;
  uint8_t unbuffered;
};

extern const struct bfaot_dialect bfaot_dialect;

/* The next value of the input, or `fallback` at its end. */
uint64_t bfaot_read_value(uint64_t fallback);
/* Writes a code point or a number. */
void bfaot_write_value(uint64_t value);
__attribute__((noreturn)) void bfaot_overflow(uint32_t upward, uint32_t line, uint32_t column);
__attribute__((noreturn)) void bfaot_out_of_steps(uint32_t line, uint32_t column);

/* A program calls these first. The last returns cell 0, which is then in the tape's middle. */
void bfaot_start_unbuffered(void);
void bfaot_start_raw_keys(void);
void bfaot_start_output_limit(uint64_t bytes);
void* bfaot_start_ring(void);
/* Turns the ring until `count` cells from `first` are on the tape. Returns where that one is. */
void* bfaot_turn(const void* first, size_t count);

/* An exported function has runtime/function.c in place of the library. Where that has a function
   for bfaot_NAME, it is bfaot_call_NAME, and takes this first. */
struct bfaot_call {
  struct bfaot_tape tape;
  uint64_t steps_left;
  /* The program returns as soon as this is not BFAOT_SUCCESS. */
  int32_t status;
};

#ifdef __cplusplus
}
#endif

#endif
