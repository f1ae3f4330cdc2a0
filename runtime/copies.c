/* Lets a fault in shared code name the copy that is running. */
#include "runtime/bfaot_runtime.h"
#include "runtime/portable/sites.h"

uint32_t bfaot_site_shift;

/* lli follows the weak reference to this file, so it is loaded even for a program with no sites. */
#pragma weak bfaot_sites

void moveToCopy(uint32_t* line, uint32_t* column) {
  if (bfaot_site_shift != 0)
    shiftPosition(bfaot_sites.steps, bfaot_sites.size, bfaot_site_shift, line, column);
}
