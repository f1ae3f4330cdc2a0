/* Stands in for a compiled program, and compares the runtime's scans with a plain loop: both
   directions, finding and marking, short and long strides, every alignment. CELL_BITS is the
   width. Prints the first case that differs, or else how many agreed. */
#include "runtime/scan/scan.h"

enum { MaxStride = 70, MaxTrips = 140, Slack = 80, Alignments = 64 / sizeof(Cell) };

const struct bfaot_program bfaot_program = {
    .interface_version = BFAOT_INTERFACE_VERSION,
    .cell_bytes = sizeof(Cell),
    .reach = MaxStride * sizeof(Cell),
    .source_name = "check_scans",
};

struct Case {
  int alignment;
  /* In cells; negative to the left. */
  int stride;
  int trips;
  Cell target;
  Cell mark;
};

static uint64_t nextRandom(uint64_t* state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return *state ^ *state >> 29;
}

static void printNumber(const char* label, uint64_t value) {
  for (; *label; ++label)
    bfaot_write((uint32_t)*label);
  if (value >= 10)
    printNumber("", value / 10);
  bfaot_write('0' + value % 10);
}

static bool agrees(Cell* origin, struct Case test, uint64_t* random) {
  static Cell expected[MaxStride * MaxTrips + 2 * Slack + 1];
  const int step = test.stride < 0 ? -test.stride : test.stride;
  const int count = step * test.trips + 2 * Slack + 1;
  const int start = test.stride < 0 ? count - 1 - Slack : Slack;
  Cell* cells = origin + test.alignment - start;

  /* The target stands wherever it must not be found, and near misses where the scan goes. */
  for (int index = 0; index < count; ++index)
    cells[index] = expected[index] = test.target;
  int at = start;
  for (int trip = 0; trip < test.trips; ++trip, at += test.stride) {
    cells[at] ^= (Cell)((Cell)1 << nextRandom(random) % (8 * sizeof(Cell)));
    expected[at] = (Cell)(cells[at] + test.mark);
  }

  const struct bfaot_scans* scans = &FOR_WIDTH(bfaot_scans_);
  bfaot_scan* find = test.stride < 0 ? scans->find_left : scans->find_right;
  bfaot_scan* mark = test.stride < 0 ? scans->mark_left : scans->mark_right;
  const size_t bytes = step * sizeof(Cell);
  if (find(cells + start, bytes, test.target, 1) != cells + at)
    return false;
  if (mark(cells + start, bytes, test.target, test.mark) != cells + at)
    return false;
  for (int index = 0; index < count; ++index) {
    if (cells[index] != expected[index])
      return false;
  }
  return true;
}

void bfaot_main(void* origin) {
  uint64_t random = 1;
  uint64_t agreed = 0;
  for (int stride = -MaxStride; stride <= MaxStride; ++stride) {
    /* Far enough to end in every lane of the first two blocks. */
    const int maxTrips = stride == 0 ? -1 : 6 + (MaxTrips - 6) / (stride < 0 ? -stride : stride);
    for (int trips = 0; trips <= maxTrips; ++trips) {
      for (int alignment = 0; alignment < Alignments; ++alignment) {
        const Cell targets[] = {0, 1, (Cell)-1, (Cell)nextRandom(&random)};
        const Cell marks[] = {1, (Cell)-1, (Cell)nextRandom(&random)};
        const struct Case test = {alignment, stride, trips, targets[nextRandom(&random) % 4],
                                  marks[nextRandom(&random) % 3]};
        if (!agrees(origin, test, &random)) {
          printNumber(stride < 0 ? "wrong: left by " : "wrong: right by ",
                      stride < 0 ? -stride : stride);
          printNumber(", trips ", trips);
          printNumber(", alignment ", alignment);
          return;
        }
        ++agreed;
      }
    }
  }
  printNumber("agreed: ", agreed);
}
