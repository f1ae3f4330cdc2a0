/* The life of a program, from start to end. */
#include "runtime/start.h"

#include "runtime/io.h"
#include "runtime/platform.h"
#include "runtime/stop.h"
#include "runtime/tape.h"

/* scan/choose.c. Each is null unless the program names the table of scans that it fills. */
__attribute__((weak)) void chooseScans8(void), chooseScans16(void), chooseScans32(void),
    chooseScans64(void);
/* profile/sampler.c. It is null without --profile=time. */
__attribute__((weak)) void startSampling(void);

static void checkInterfaceVersion(void) {
  if (bfaot_program.interface_version == BFAOT_INTERFACE_VERSION)
    return;
  /* No other field of the program can be trusted, not even its name. */
  struct Message message = {};
  sayText(&message, "error: the program needs version ");
  sayUnsigned(&message, bfaot_program.interface_version, 0);
  sayText(&message, " of the bfaot runtime, but is linked with version ");
  sayUnsigned(&message, BFAOT_INTERFACE_VERSION, 0);
  endLine(&message);
  platformExit(StatusFailure);
}

static void chooseScans(void) {
  void (*const choosers[])(void) = {chooseScans8, chooseScans16, chooseScans32, chooseScans64};
  for (size_t index = 0; index < sizeof choosers / sizeof *choosers; ++index) {
    if (choosers[index])
      choosers[index]();
  }
}

void runProgram(void) {
  checkInterfaceVersion();
  startOutput();
  platformCatchSignals((struct Handlers){onStopSignal, onBadAccess});
  void* origin = createTape();
  chooseScans();
  if (startSampling)
    startSampling();
  bfaot_main(origin);
  stop(StatusSuccess);
}
