/* Lets a fault in shared code name the copy that is running. */
#include "runtime/bfaot_runtime.h"
#include "runtime/portable/sites.h"

uint32_t bfaot_site_shift;

void moveToCopy(uint32_t* line, uint32_t* column) {
  shiftPosition(bfaot_sites.steps, bfaot_sites.size, bfaot_site_shift, line, column);
}
