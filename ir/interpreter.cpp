#include "ir/interpreter.h"

#include "ir/stepper.h"

namespace bfaot::ir {

Execution interpret(const Program& program, std::string_view input, std::uint64_t steps) {
  Stepper stepper(program, input);
  Stepper::Status status = Stepper::Status::Running;
  while (status == Stepper::Status::Running && stepper.steps() <= steps)
    status = stepper.step();

  if (status == Stepper::Status::OffTape)
    return {Ending::OffTape, stepper.output(), stepper.upcoming()->span.first};
  return {status == Stepper::Status::Finished ? Ending::Finished : Ending::OutOfSteps,
          stepper.output(),
          {}};
}

} // namespace bfaot::ir
