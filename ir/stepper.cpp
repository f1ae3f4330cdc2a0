#include "ir/stepper.h"

#include <llvm/Support/ErrorHandling.h>

#include <algorithm>

namespace bfaot::ir {
namespace {

/// Bounds the memory of a run, and lies inside the default tape at every width.
constexpr Offset farthestCell = Offset{1} << 22;

} // namespace

Stepper::Stepper(const Program& program, std::string_view input)
    : machine(program.machine), input(input), stack{{&program.body, 0, nullptr, 0}}, tape(64) {}

const Stmt* Stepper::upcoming() const {
  const Frame& frame = stack.back();
  return frame.next < frame.block->size() ? &(*frame.block)[frame.next] : nullptr;
}

Value Stepper::load(Offset offset) const {
  const auto index = static_cast<std::size_t>(position + offset - tapeStart);
  return index < tape.size() ? tape[index] : 0;
}

void Stepper::store(Offset offset, Value value) {
  const Offset address = position + offset;
  while (address < tapeStart) {
    tapeStart -= std::ssize(tape);
    tape.insert(tape.begin(), tape.size(), 0);
  }
  while (address - tapeStart >= std::ssize(tape))
    tape.resize(tape.size() * 2);
  tape[address - tapeStart] = machine.width.wrap(value);
}

bool Stepper::isNear(Offset offset) const {
  return std::abs(position + offset) <= farthestCell;
}

bool Stepper::isInside(Offset offset) const {
  return !machine.tapeSize || static_cast<std::uint64_t>(position + offset) < *machine.tapeSize;
}

inline Value Stepper::evaluate(const Expr& expr) const {
  if (expr.op() == Op::Cell)
    return load(expr.offset());
  return expr.isConstant() ? expr.number() : evaluateOperator(expr);
}

Value Stepper::evaluateOperator(const Expr& expr) const {
  const auto operand = [&](std::size_t index) { return evaluate(expr.operand(index)); };
  switch (expr.op()) {
  case Op::Constant:
  case Op::Cell:
    return evaluate(expr);
  case Op::Inside:
    return isInside(expr.offset()) ? 1 : 0;
  case Op::Sum: {
    Value sum = expr.number();
    for (std::size_t i = 0; i < expr.operands().size(); ++i)
      sum += operand(i) * expr.numbers()[i];
    return machine.width.wrap(sum);
  }
  case Op::Product: {
    Value product = 1;
    for (const Expr& factor : expr.operands())
      product *= evaluate(factor);
    return machine.width.wrap(product);
  }
  case Op::IsZero:
    return operand(0) == 0 ? 1 : 0;
  case Op::Less:
    return operand(0) < operand(1) ? 1 : 0;
  case Op::Min:
    return std::min(operand(0), operand(1));
  case Op::Divide: {
    const Value divisor = operand(1);
    return divisor == 0 ? 0 : operand(0) / divisor;
  }
  case Op::Remainder: {
    const Value divisor = operand(1);
    return divisor == 0 ? operand(0) : operand(0) % divisor;
  }
  case Op::Select:
    return operand(operand(0) != 0 ? 1 : 2);
  case Op::Lookup:
    return expr.numbers()[std::min<Value>(operand(0), expr.numbers().size() - 1)];
  }
  llvm_unreachable("unknown operator");
}

Stepper::Status Stepper::step() {
  const Stmt* stmt = upcoming();
  if (stmt == nullptr)
    return leaveBlock();
  ++stack.back().next;
  const Status status = run(*stmt);
  if (status == Status::Running)
    ++stepCount;
  else
    --stack.back().next;
  return status;
}

Stepper::Status Stepper::leaveBlock() {
  Frame& frame = stack.back();
  if (frame.owner == nullptr)
    return Status::Finished;
  ++stepCount;
  if (const auto* loop = frame.owner->as<Loop>(); loop != nullptr && load(loop->offset) != 0) {
    frame.next = 0;
    return Status::Running;
  }
  if (frame.owner->is<Detour>())
    position = frame.pointerAtEntry;
  stack.pop_back();
  return Status::Running;
}

void Stepper::enter(const Block& block, const Stmt& owner) {
  stack.push_back({&block, 0, &owner, position});
}

Stepper::Status Stepper::assign(const Assign& assign) {
  pendingValues.clear();
  std::uint64_t work = 0;
  for (const Store& each : assign.stores) {
    if (!isNear(each.offset))
      return Status::TooFar;
    pendingValues.push_back(evaluate(each.value));
    work += each.value.size();
  }
  for (std::size_t i = 0; i < pendingValues.size(); ++i)
    store(assign.stores[i].offset, pendingValues[i]);
  stepCount += work;
  return Status::Running;
}

Stepper::Status Stepper::read(Offset offset) {
  if (!isNear(offset))
    return Status::TooFar;
  if (!input.empty()) {
    store(offset, static_cast<unsigned char>(input.front()));
    input.remove_prefix(1);
  } else if (machine.eof != EofRule::Unchanged) {
    store(offset, machine.eof == EofRule::Zero ? 0 : machine.width.max());
  }
  return Status::Running;
}

Stepper::Status Stepper::run(const Stmt& stmt) {
  if (const auto* assignment = stmt.as<Assign>())
    return assign(*assignment);
  if (const auto* reading = stmt.as<Read>())
    return read(reading->offset);

  if (const auto* move = stmt.as<Move>()) {
    position += move->distance;
  } else if (const auto* loop = stmt.as<Loop>()) {
    if (load(loop->offset) != 0)
      enter(loop->body, stmt);
  } else if (const auto* branch = stmt.as<If>()) {
    stepCount += branch->condition.size();
    enter(evaluate(branch->condition) != 0 ? branch->then : branch->otherwise, stmt);
  } else if (const auto* scan = stmt.as<Scan>()) {
    if (!isNear(scan->offset))
      return Status::TooFar;
    if (const Value value = load(scan->offset); value != scan->target) {
      store(scan->offset, value + scan->mark);
      position += scan->stride;
      --stack.back().next;
    }
  } else if (const auto* write = stmt.as<Write>()) {
    stepCount += write->value.size();
    written.push_back(static_cast<char>(evaluate(write->value)));
  } else if (const auto* print = stmt.as<Print>()) {
    stepCount += print->bytes.size();
    written += print->bytes;
  } else if (const auto* detour = stmt.as<Detour>()) {
    enter(detour->body, stmt);
  } else if (const auto* data = stmt.as<Data>()) {
    if (!isNear(data->offset) || !isNear(data->offset + std::ssize(data->values)))
      return Status::TooFar;
    stepCount += data->values.size();
    for (Offset i = 0; i < std::ssize(data->values); ++i)
      store(data->offset + i, data->values[i]);
  } else if (const auto* check = stmt.as<Check>()) {
    if (!isInside(check->offset))
      return Status::OffTape;
    if (!isNear(check->offset))
      return Status::TooFar;
  }
  return Status::Running;
}

} // namespace bfaot::ir
