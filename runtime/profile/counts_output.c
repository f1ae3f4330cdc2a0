/* --profile with --profile-output. */
#include "runtime/bfaot_runtime.h"
#include "runtime/profile/stacks.h"

static struct StackTop countedLoop(uint32_t loop) {
  if (loop == 0)
    return (struct StackTop){0};
  const struct bfaot_profile* profile = bfaot_program.profile;
  return (struct StackTop){profile->sites[loop - 1].line, profile->sites[loop - 1].column,
                           bfaot_profile_output.parents[loop - 1], profile->counts[loop - 1].trips};
}

void bfaot_report_and_write_profile(const struct bfaot_profile* profile) {
  bfaot_report_profile(profile);
  writeStacks(bfaot_profile_output.path, (uint32_t)profile->loop_count + 1, countedLoop);
}
