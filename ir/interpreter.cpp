#include "ir/interpreter.h"

#include "ir/stepper.h"

namespace bfaot::ir {

Execution interpret(const Program& program, std::string_view input, std::uint64_t steps) {
  Stepper stepper(program, input);
  Stepper::Status status = Stepper::Status::Running;
  while (status == Stepper::Status::Running && stepper.steps() <= steps)
    status = stepper.step();

  switch (status) {
  case Stepper::Status::OffTape:
    return {Ending::OffTape, stepper.output(), stepper.fault()};
  case Stepper::Status::Overflow:
    return {Ending::Overflow, stepper.output(), stepper.fault()};
  case Stepper::Status::BadInput:
    return {Ending::BadInput, stepper.output(), {}};
  case Stepper::Status::Finished:
    return {Ending::Finished, stepper.output(), {}};
  default:
    return {Ending::OutOfSteps, stepper.output(), {}};
  }
}

} // namespace bfaot::ir
