#include "ir/stepper.h"

#include "ir/encoding.h"

#include <llvm/Support/ErrorHandling.h>

#include <algorithm>
#include <utility>

namespace bfaot::ir {
namespace {

/// Bounds the memory of a run, and lies inside the default tape at every width.
constexpr Offset farthestCell = Offset{1} << 22;

int takeFirstByte(void* source) {
  auto& rest = *static_cast<std::string_view*>(source);
  if (rest.empty())
    return -1;
  return static_cast<unsigned char>(std::exchange(rest, rest.substr(1)).front());
}

} // namespace

Stepper::Stepper(const Program& program, std::string_view input)
    : machine(program.machine), routines(program.routines()), input(input),
      decoder(decoderFor(program, takeFirstByte, nullptr)), firstInside(machine.firstCell()),
      stack{{&program.body, 0, nullptr}}, tape(64) {}

Position Stepper::fault() const {
  const Position first = upcoming()->span.first;
  const auto* overflow = upcoming()->as<Overflow>();
  return overflow != nullptr ? overflow->culprit(first, evaluate(overflow->passed)) : first;
}

Value Stepper::load(Offset offset) const {
  const auto index = static_cast<std::size_t>(position + offset - tapeStart);
  return index < tape.size() ? tape[index] : 0;
}

void Stepper::growTapeTo(Offset address) {
  while (address < tapeStart) {
    tapeStart -= std::ssize(tape);
    tape.insert(tape.begin(), tape.size(), 0);
  }
  while (address - tapeStart >= std::ssize(tape))
    tape.resize(tape.size() * 2);
}

inline void Stepper::store(Offset offset, Value value) {
  const Offset address = position + offset;
  if (static_cast<std::size_t>(address - tapeStart) >= tape.size())
    growTapeTo(address);
  tape[address - tapeStart] = machine.width.wrap(value);
}

bool Stepper::isNear(Offset offset) const {
  return std::abs(position + offset) <= farthestCell;
}

bool Stepper::isInside(Offset offset) const {
  const std::optional<std::uint64_t> cells = machine.cellCount();
  return !cells || static_cast<std::uint64_t>(position + offset - firstInside) < *cells;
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
  case Op::Local:
    return *locals.find(expr.number());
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

Value Stepper::compute(const Expr& expr) {
  stepCount += expr.size();
  return evaluate(expr);
}

Stepper::Status Stepper::step() {
  const Stmt* stmt = upcoming();
  if (stmt == nullptr)
    return leaveBlock();
  ++stack.back().next;
  const Status status = visitKind([&](const auto& node) { return run(node); }, stmt->node);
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
  const auto* loop = frame.owner->as<Loop>();
  if (frame.tripsLeft > 0 || (loop != nullptr && load(loop->offset) != 0)) {
    frame.tripsLeft -= loop != nullptr ? 0 : 1;
    frame.next = 0;
    return Status::Running;
  }
  if (const auto* dispatch = frame.owner->as<Dispatch>()) {
    enterArm(frame.block - dispatch->arms.data() + 1);
    return Status::Running;
  }
  if (const auto* let = frame.owner->as<Let>())
    locals.takeBack(let->bindings.size());
  else if (frame.owner->is<Survey>())
    locals.takeBack();
  else if (frame.owner->is<Place>())
    places.takeBack();
  stack.pop_back();
  return Status::Running;
}

/// The block belongs to the statement that is being run.
void Stepper::enter(const Block& block, Value tripsLeft) {
  const Frame& outer = stack.back();
  stack.push_back({&block, 0, &(*outer.block)[outer.next - 1], tripsLeft});
}

/// The innermost frame is that of a Dispatch.
void Stepper::enterArm(Value index) {
  const std::vector<Block>& arms = stack.back().owner->as<Dispatch>()->arms;
  stack.pop_back();
  if (index < arms.size())
    enter(arms[index]);
}

Stepper::Status Stepper::run(const Assign& assign) {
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

Stepper::Status Stepper::run(const Move& move) {
  position += move.distance;
  return Status::Running;
}

Stepper::Status Stepper::run(const Read& read) {
  if (!isNear(read.offset))
    return Status::TooFar;
  Value value = load(read.offset);
  if (machine.eof != EofRule::Unchanged)
    value = machine.eof == EofRule::Zero ? 0 : machine.width.max();
  decoder.source = &input;
  if (decodeValue(&decoder, &value) == DecodedNoNumber)
    return Status::BadInput;
  store(read.offset, value);
  return Status::Running;
}

Stepper::Status Stepper::run(const Write& write) {
  written += encoded(compute(write.value), machine.io);
  return Status::Running;
}

Stepper::Status Stepper::run(const Print& print) {
  stepCount += print.bytes.size();
  written += print.bytes;
  return Status::Running;
}

Stepper::Status Stepper::run(const Loop& loop) {
  if (load(loop.offset) != 0)
    enter(loop.body);
  return Status::Running;
}

Stepper::Status Stepper::run(const If& branch) {
  const Block& arm = compute(branch.condition) != 0 ? branch.then : branch.otherwise;
  if (!arm.empty())
    enter(arm);
  return Status::Running;
}

Stepper::Status Stepper::run(const Scan& scan) {
  if (!isNear(scan.offset))
    return Status::TooFar;
  if (const Value value = load(scan.offset);
      value != scan.target && (!scan.bounded || isInside(scan.offset))) {
    store(scan.offset, value + scan.mark);
    position += scan.stride;
    --stack.back().next;
  }
  return Status::Running;
}

Stepper::Status Stepper::run(const Repeat& repeat) {
  if (const Value count = compute(repeat.count); count > 0)
    enter(repeat.body, count - 1);
  return Status::Running;
}

Stepper::Status Stepper::run(const Let& let) {
  pendingValues.clear();
  for (const Binding& binding : let.bindings)
    pendingValues.push_back(compute(binding.value));
  for (const auto& [binding, value] : llvm::zip(let.bindings, pendingValues))
    locals.give(binding.name, value);
  enter(let.body);
  return Status::Running;
}

Stepper::Status Stepper::run(const Survey& survey) {
  const Value limit = evaluate(survey.limit);
  Value count = 0;
  for (Offset record = 0; count < limit; ++count, record += survey.stride) {
    if (!isNear(record))
      return Status::TooFar;
    if (!survey.onTape.empty() &&
        !(isInside(record + survey.onTape.low) && isInside(record + survey.onTape.high)))
      break;
    if (!(survey.trusted && trustsSurveys) &&
        llvm::any_of(survey.cells, [&](Offset offset) { return load(record + offset) != 0; }))
      break;
  }
  stepCount += survey.limit.size() + count;
  locals.give(survey.name, count);
  enter(survey.body);
  return Status::Running;
}

Stepper::Status Stepper::run(const Expect& expect) {
  trustsSurveys = compute(expect.condition) != 0 && trustsSurveys;
  return Status::Running;
}

Stepper::Status Stepper::run(const Place& place) {
  places.give(place.name, position + place.offset);
  enter(place.body);
  return Status::Running;
}

Stepper::Status Stepper::run(const Goto& go) {
  position = *places.find(go.place) - go.offset;
  return Status::Running;
}

Stepper::Status Stepper::run(const Dispatch& dispatch) {
  enter(dispatch.arms.front());
  return Status::Running;
}

Stepper::Status Stepper::run(const Jump& jump) {
  const Value index = compute(jump.arm);
  while (!stack.back().owner->is<Dispatch>())
    stack.pop_back();
  enterArm(index);
  return Status::Running;
}

Stepper::Status Stepper::run(const Call& call) {
  enter(routines[call.routine]);
  return Status::Running;
}

Stepper::Status Stepper::run(const Data& data) {
  if (!isNear(data.offset) || !isNear(data.offset + std::ssize(data.values)))
    return Status::TooFar;
  stepCount += data.values.size();
  for (Offset i = 0; i < std::ssize(data.values); ++i)
    store(data.offset + i, data.values[i]);
  return Status::Running;
}

Stepper::Status Stepper::run(const Check& check) {
  if (!isInside(check.offset))
    return Status::OffTape;
  return isNear(check.offset) ? Status::Running : Status::TooFar;
}

/// Turns no further than it must, which puts the most strain on the guards around it.
Stepper::Status Stepper::run(const Turn& turn) {
  if (!isNear(turn.cells.low) || !isNear(turn.cells.high))
    return Status::TooFar;
  const auto size = static_cast<Offset>(*machine.ringSize);
  const auto carry = [&](Offset from, Offset to) {
    if (const Value value = load(from - position); value != 0) {
      store(to - position, value);
      store(from - position, 0);
    }
    ++stepCount;
  };
  for (; position + turn.cells.high >= firstInside + size; ++firstInside)
    carry(firstInside, firstInside + size);
  for (; position + turn.cells.low < firstInside; --firstInside)
    carry(firstInside + size - 1, firstInside - 1);
  return Status::Running;
}

} // namespace bfaot::ir
