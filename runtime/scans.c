/* The table of scans, filled for the program's cell width. */
#include "runtime/internal.h"

struct bfaot_scans bfaot_scans;

void bfaot_choose_scans_8(void);
void bfaot_choose_scans_16(void);
void bfaot_choose_scans_32(void);
void bfaot_choose_scans_64(void);

void chooseScans(void) {
  switch (bfaot_program.cell_bytes) {
  case 1:
    return bfaot_choose_scans_8();
  case 2:
    return bfaot_choose_scans_16();
  case 4:
    return bfaot_choose_scans_32();
  default:
    return bfaot_choose_scans_64();
  }
}
