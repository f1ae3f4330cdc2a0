// Serves the instructions when they halt: with code, with tape, or by doing a rare statement.
#include "ir/evaluator/evaluator.h"

#include "ir/encoding.h"

namespace bfaot::ir {

using evaluator::Halt;

namespace {

/// Far beyond any run, and far from the cost of a body that has no code.
constexpr std::int64_t mostFuel = INT64_MAX / 4;
/// A statement that is done here takes as long as this many more steps.
constexpr std::int64_t stepsPerStatement = 8;

int nextByteOf(void* streams) {
  return static_cast<Streams*>(streams)->nextByte();
}

bool isReady(void* streams) {
  return static_cast<Streams*>(streams)->isReady();
}

} // namespace

Evaluator::Evaluator(const Program& program, Streams& streams, Options options)
    : program(program), streams(streams), decoder(decoderFor(program, nextByteOf, &streams)),
      tape(program.machine.width, options.mostTapeBytes), flattener(program, std::move(options)) {
  registers.at = flattener.start();
  registers.firstInside = program.machine.firstCell();
  registers.cellsInside = program.machine.cellCount();
}

Offset Evaluator::position() const {
  return registers.windowFirst + ((registers.pointer - registers.window) >>
                                  std::countr_zero(program.machine.width.bytes()));
}

bool Evaluator::widenTo(Offset cell) {
  if (cell >= tape.windowFirst() && cell < tape.windowEnd())
    return true;
  const Offset pointer = position();
  if (!tape.widenTo(cell))
    return false;
  registers.pointer = tape.address(pointer);
  registers.window = tape.address(tape.windowFirst());
  registers.windowFirst = tape.windowFirst();
  registers.windowCells = tape.windowEnd() - tape.windowFirst();
  return true;
}

bool Evaluator::flattenWanted() {
  evaluator::Body& body = *registers.wantedBody;
  if (body.code != nullptr)
    return false;
  flattener.flatten(body);
  registers.at->target = body.code;
  return true;
}

Evaluator::Status Evaluator::run(std::uint64_t steps) {
  registers.fuel =
      std::min(registers.fuel + static_cast<Offset>(std::min<Value>(steps, mostFuel)), mostFuel);
  if (!widenTo(0))
    return Status::Stopped;
  for (;;) {
    registers.halt = Halt::None;
    registers.at->run(registers.at, registers.pointer, registers.value, registers.fuel, registers);
    switch (registers.halt) {
    case Halt::None:
      break;
    case Halt::LacksFuel:
      if (!flattenWanted())
        return Status::Paused;
      break;
    case Halt::LacksTape:
      if (!widenTo(registers.wantedCell))
        return Status::Stopped;
      break;
    case Halt::Statement:
      if (registers.fuel < stepsPerStatement)
        return Status::Paused;
      registers.fuel -= stepsPerStatement;
      if (!carryOut(*registers.at->stmt, registers.at->a))
        return Status::Stopped;
      ++registers.at;
      break;
    case Halt::Stop:
      return Status::Stopped;
    case Halt::Finish:
      return Status::Finished;
    }
  }
}

bool Evaluator::carryOut(const Stmt& stmt, Offset shift) {
  if (stmt.is<Write>())
    return write(registers.value);
  if (const auto* print = stmt.as<Print>())
    return streams.write(print->bytes);
  if (const auto* input = stmt.as<Read>())
    return read(position() + shift + input->offset);
  if (const auto* data = stmt.as<Data>())
    return store(*data, position() + shift);
  if (const auto* rotation = stmt.as<Turn>())
    return turn(*rotation, position() + shift);
  return scan(*stmt.as<Scan>(), shift);
}

bool Evaluator::write(Value value) {
  if (program.machine.io != IoFormat::Bytes)
    return streams.write(encoded(value, program.machine.io));
  const auto byte = static_cast<char>(value);
  return streams.write({&byte, 1});
}

bool Evaluator::read(Offset cell) {
  if (!widenTo(cell) || (decoder.textSize == 0 && !streams.mayRead()))
    return false;
  const Machine& machine = program.machine;
  Value value = tape.load(cell);
  if (machine.eof != EofRule::Unchanged)
    value = machine.eof == EofRule::Zero ? 0 : machine.width.max();
  const Decoded outcome = decodeValue(&decoder, &value);
  if (surplusByte(&decoder, isReady) >= 0)
    streams.putBack();
  tape.store(cell, value);
  return outcome != DecodedNoNumber;
}

bool Evaluator::scan(const Scan& scan, Offset shift) {
  for (Offset at = position();; at += scan.stride, --registers.fuel) {
    const Offset cell = at + shift + scan.offset;
    const Value value = tape.load(cell);
    if (value == scan.target || (scan.bounded && !registers.isInside(cell)))
      return true;
    if (!widenTo(at + scan.stride))
      return false;
    tape.store(cell, program.machine.width.wrap(value + scan.mark));
    registers.pointer = tape.address(at + scan.stride);
  }
}

bool Evaluator::store(const Data& data, Offset pointer) {
  const Offset first = pointer + data.offset;
  if (!widenTo(first) || !widenTo(first + std::ssize(data.values) - 1))
    return false;
  for (const auto& [index, value] : llvm::enumerate(data.values))
    tape.store(first + static_cast<Offset>(index), value);
  return true;
}

/// The ring's cells stay where they are in memory, but for those that change ends.
bool Evaluator::turn(const Turn& turn, Offset pointer) {
  const auto size = static_cast<Offset>(*program.machine.ringSize);
  const auto carry = [&](Offset from, Offset to) {
    if (!widenTo(from) || !widenTo(to))
      return false;
    tape.store(to, tape.load(from));
    tape.store(from, 0);
    --registers.fuel;
    return true;
  };
  Offset& first = registers.firstInside;
  for (; pointer + turn.cells.high >= first + size; ++first)
    if (!carry(first, first + size))
      return false;
  for (; pointer + turn.cells.low < first; --first)
    if (!carry(first + size - 1, first - 1))
      return false;
  return true;
}

/// An instruction that stops right after a point has left things as that point describes them. One
/// that lacks tape may be halfway through a scan.
std::optional<Evaluator::Point> Evaluator::point() const {
  const evaluator::Instruction* last = registers.lastPoint;
  if (last == nullptr || (registers.at != last && registers.at != last + 1) ||
      (registers.halt != Halt::Stop && registers.halt != Halt::LacksFuel))
    return std::nullopt;
  return flattener.pointOf(*last);
}

std::pair<Offset, std::vector<Value>> Evaluator::cells() const {
  Offset first = tape.windowFirst() - flattener.farthestOffset();
  Offset end = tape.windowEnd() + flattener.farthestOffset();
  while (first < end && tape.load(first) == 0)
    ++first;
  while (first < end && tape.load(end - 1) == 0)
    --end;
  std::vector<Value> values;
  for (Offset cell = first; cell < end; ++cell)
    values.push_back(tape.load(cell));
  return {first, std::move(values)};
}

} // namespace bfaot::ir
