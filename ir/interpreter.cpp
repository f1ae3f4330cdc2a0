#include "ir/interpreter.h"

#include "ir/stepper.h"

namespace bfaot::ir {
namespace {

Position faultInCopy(const Program& program, const Stepper& stepper) {
  std::uint32_t shift = 0;
  for (const Stepper::Frame& frame : stepper.frames().drop_front())
    if (const auto* call = frame.owner->as<Call>())
      shift += call->siteShift;
  return program.sites.shifted(stepper.fault(), shift);
}

} // namespace

Execution interpret(const Program& program, std::string_view input, std::uint64_t steps) {
  Stepper stepper(program, input);
  Stepper::Status status = Stepper::Status::Running;
  while (status == Stepper::Status::Running && stepper.steps() <= steps)
    status = stepper.step();

  switch (status) {
  case Stepper::Status::OffTape:
    return {Ending::OffTape, stepper.output(), faultInCopy(program, stepper)};
  case Stepper::Status::Overflow:
    return {Ending::Overflow, stepper.output(), faultInCopy(program, stepper)};
  case Stepper::Status::BadInput:
    return {Ending::BadInput, stepper.output(), {}};
  case Stepper::Status::Finished:
    return {Ending::Finished, stepper.output(), {}};
  default:
    return {Ending::OutOfSteps, stepper.output(), {}};
  }
}

} // namespace bfaot::ir
