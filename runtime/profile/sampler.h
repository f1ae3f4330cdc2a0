/* Finds the loop that is running, at each tick of a timer. */
#ifndef BFAOT_PROFILE_SAMPLER_H
#define BFAOT_PROFILE_SAMPLER_H

#include "runtime/profile/time_tables.h"

extern const struct TimeTables bfaot_time_tables;

enum { OwnSamples, SamplesInside };

void startSampling(void);
/* Returns 0, or the error code with which the timer failed to start. */
int stopSampling(void);

#endif
