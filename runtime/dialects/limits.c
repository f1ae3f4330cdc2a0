/* The faults of --overflow=error and --max-steps. */
#include "runtime/message.h"
#include "runtime/stop.h"

void bfaot_overflow(uint32_t upward, uint32_t line, uint32_t column) {
  struct Message message = {};
  startFault(&message, line, column, upward ? "overflow: '+'" : "overflow: '-'");
  sayText(&message, " on a cell that holds ");
  sayUnsigned(&message, upward ? bfaot_dialect.largest : 0, 0);
  endLine(&message);
  stop(StatusFault);
}

void bfaot_out_of_steps(uint32_t line, uint32_t column) {
  struct Message message = {};
  startFault(&message, line, column, "stopped at the limit of ");
  sayUnsigned(&message, bfaot_dialect.max_steps, 0);
  sayText(&message, " steps");
  endLine(&message);
  stop(StatusOutOfSteps);
}
