// What each instruction does, for each size of cell.
#include "ir/evaluator/instruction.h"

#include <array>
#include <utility>

namespace bfaot::ir::evaluator {
namespace {

enum class Flow : std::uint8_t { Next, Jumped, Halted };

/// An instruction that halts has done nothing, or else only what running it again would skip.
template <class Cell> struct Processor {
  Instruction* at;
  Cell* cells;
  Cell value;
  std::int64_t fuel;
  Registers& registers;

  [[gnu::always_inline]] void save() const {
    registers.at = at;
    registers.pointer = reinterpret_cast<std::byte*>(cells);
    registers.value = value;
    registers.fuel = fuel;
  }

  [[gnu::always_inline]] Flow halt(Halt reason) const {
    registers.halt = reason;
    return Flow::Halted;
  }

  [[gnu::always_inline]] Offset intoWindow() const {
    return cells - reinterpret_cast<Cell*>(registers.window);
  }
  [[gnu::always_inline]] Offset position() const { return registers.windowFirst + intoWindow(); }

  [[gnu::always_inline]] bool isInWindow(Offset offset) const {
    return static_cast<std::uint64_t>(intoWindow() + offset) < registers.windowCells;
  }

  [[gnu::always_inline]] Flow wantCell(Offset offset) const {
    registers.wantedCell = position() + offset;
    return halt(Halt::LacksTape);
  }

  [[gnu::always_inline]] Flow move(Offset distance) {
    if (!isInWindow(distance)) [[unlikely]]
      return wantCell(distance);
    cells += distance;
    return Flow::Next;
  }

  [[gnu::always_inline]] Flow goTo(Instruction* target) {
    at = target;
    return Flow::Jumped;
  }

  [[gnu::always_inline]] Flow enter(Body* body, Instruction* code) {
    if (fuel < body->cost) [[unlikely]] {
      registers.wantedBody = body;
      return halt(Halt::LacksFuel);
    }
    fuel -= body->cost;
    ++body->entries;
    return goTo(code);
  }

  [[gnu::always_inline]] Flow scan() {
    const Offset offset = at->a;
    const Offset stride = at->b;
    const auto target = static_cast<Cell>(at->k);
    const auto mark = static_cast<Cell>(at->addend);
    if (mark == 0) {
      for (; isInWindow(4 * stride); cells += 4 * stride, fuel -= 4) {
        for (Offset trips = 0; trips < 4; ++trips) {
          if (cells[offset + (trips * stride)] == target) {
            cells += trips * stride;
            fuel -= trips;
            return Flow::Next;
          }
        }
      }
    }
    for (; cells[offset] != target; cells += stride, --fuel) {
      if (!isInWindow(stride)) [[unlikely]]
        return wantCell(stride);
      cells[offset] += mark;
    }
    return Flow::Next;
  }

  [[gnu::always_inline]] Flow survey(const Survey& survey) {
    const bool looks = !(survey.trusted && registers.trustsSurveys);
    const bool hasEnds = registers.cellsInside && !survey.onTape.empty();
    if (!looks && !hasEnds)
      return Flow::Next;
    Cell count = 0;
    for (Offset record = at->a; count < value; ++count, record += survey.stride) {
      if (!isInWindow(record)) [[unlikely]]
        return wantCell(record);
      if (hasEnds && !(registers.isInside(position() + record + survey.onTape.low) &&
                       registers.isInside(position() + record + survey.onTape.high)))
        break;
      Cell all = 0;
      for (const Offset offset : survey.cells)
        all |= cells[record + offset];
      if (looks && all != 0)
        break;
    }
    fuel -= count;
    value = count;
    return Flow::Next;
  }

  [[gnu::always_inline]] Flow point() {
    registers.lastPoint = at;
    if (++registers.pointsReached == registers.mostPoints || fuel < static_cast<Offset>(at->k))
      return halt(Halt::Stop);
    fuel -= static_cast<Offset>(at->k);
    return Flow::Next;
  }

  [[gnu::always_inline]] Cell operand() const {
    return at->slot != nullptr ? static_cast<Cell>(*at->slot) : cells[at->b];
  }

  /// The arithmetic is in 64 bits, and wraps as its result is put here.
  [[gnu::always_inline]] static Flow put(Cell& place, Value result) {
    place = static_cast<Cell>(result);
    return Flow::Next;
  }

  template <Code code> [[gnu::always_inline]] Flow execute() {
    switch (code) {
    case Code::Set:
      return put(cells[at->a], at->k);
    case Code::Add:
      return put(cells[at->a], cells[at->a] + at->k);
    case Code::Copy:
      return put(cells[at->a], (cells[at->b] * at->k) + at->addend);
    case Code::AddCell:
      return put(cells[at->a], cells[at->a] + (cells[at->b] * at->k));
    case Code::AddSlot:
      return put(cells[at->a], cells[at->a] + (*at->slot * at->k));
    case Code::Move:
      return move(at->a);
    case Code::Load:
      return put(value, (cells[at->b] * at->k) + at->addend);
    case Code::PlusCell:
      return put(value, value + (cells[at->b] * at->k));
    case Code::IsZeroCell:
      return put(value, cells[at->b] == 0);
    case Code::TimesIsZero:
      return put(value, value * Value{cells[at->b] == 0});
    case Code::Store:
      return put(cells[at->a], value);
    case Code::Keep:
      *at->slot = value;
      return Flow::Next;
    case Code::IfCell:
      return cells[at->a] != 0 ? enter(at->body, at->target) : Flow::Next;
    case Code::IfValue:
      return value != 0 ? enter(at->body, at->target) : Flow::Next;
    case Code::Leave:
      return goTo(at->target);
    case Code::Scan:
      return scan();
    case Code::Constant:
      return put(value, at->k);
    case Code::LoadSlot:
      return put(value, *at->slot);
    case Code::PlusSlot:
      return put(value, value + (*at->slot * at->k));
    case Code::Scale:
      return put(value, (value * at->k) + at->addend);
    case Code::Mask:
      return put(value, value & at->k);
    case Code::IsZero:
      return put(value, value == 0);
    case Code::Times:
      return put(value, Value{value} * operand());
    case Code::Less:
      return put(value, value < operand());
    case Code::Min:
      return put(value, std::min(value, operand()));
    case Code::Divide:
      return put(value, operand() == 0 ? 0 : value / operand());
    case Code::Remainder:
      return put(value, operand() == 0 ? value : value % operand());
    case Code::Lookup:
      return put(value, at->table[std::min<Value>(value, at->k)]);
    case Code::Inside:
      return put(value, registers.isInside(position() + at->a));
    case Code::Skip:
      return goTo(at + 1 + at->b);
    case Code::SkipIfZero:
      return value == 0 ? goTo(at + 1 + at->b) : Flow::Next;
    case Code::Call:
      at->body->exit = at + 1;
      [[fallthrough]];
    case Code::Enter:
      return enter(at->body, at->body->code);
    case Code::Return:
      return goTo(at->body->exit);
    case Code::CountDown: {
      Body* body = at->body;
      const Flow flow = body->tripsLeft > 1 ? enter(body, at->target) : Flow::Next;
      body->tripsLeft -= flow == Flow::Jumped ? 1 : 0;
      return flow;
    }
    case Code::Jump:
      return value < static_cast<Value>(at->b) ? enter(at->body + value, at->body[value].code)
                                               : goTo(at->body->exit);
    case Code::Stride:
      // So many strides leave any window.
      return move(static_cast<Offset>(std::min<Value>(value, INT32_MAX)) * at->a);
    case Code::Survey:
      return survey(*at->stmt->as<Survey>());
    case Code::Expect:
      registers.trustsSurveys = registers.trustsSurveys && value != 0;
      return Flow::Next;
    case Code::Place:
      *at->slot = static_cast<Value>(position() + at->a);
      return Flow::Next;
    case Code::Goto:
      return move(static_cast<Offset>(*at->slot) - at->a - position());
    case Code::Check:
      return registers.isInside(position() + at->a) ? Flow::Next : halt(Halt::Stop);
    case Code::Point:
      return point();
    case Code::Statement:
      return halt(Halt::Statement);
    case Code::Stop:
      return halt(Halt::Stop);
    case Code::Finish:
      return halt(Halt::Finish);
    }
    __builtin_unreachable();
  }

  template <Code code> [[gnu::always_inline]] Flow step() {
    const Flow flow = execute<code>();
    if (flow == Flow::Next)
      ++at;
    return flow;
  }
};

template <class Cell, Code... codes>
void handle(Instruction* at, std::byte* pointer, Value value, std::int64_t fuel,
            Registers& registers) {
  Processor<Cell> processor{at, reinterpret_cast<Cell*>(pointer), static_cast<Cell>(value), fuel,
                            registers};
  Flow flow = Flow::Next;
  std::ignore = (((flow = processor.template step<codes>()) == Flow::Next) && ...);
  // Without a call that is sure to be a jump, the evaluator's loop makes the next one.
#if __has_cpp_attribute(clang::musttail)
  if (flow != Flow::Halted) [[likely]]
    [[clang::musttail]] return processor.at->run(processor.at,
                                                 reinterpret_cast<std::byte*>(processor.cells),
                                                 processor.value, processor.fuel, registers);
#endif
  processor.save();
}

template <class Cell, std::size_t... codes>
constexpr std::array<Handler, sizeof...(codes)> singles(std::index_sequence<codes...> /*all*/) {
  return {handle<Cell, Code{codes}>...};
}

template <class Cell, std::size_t... both>
constexpr std::array<Handler, sizeof...(both)> pairs(std::index_sequence<both...> /*all*/) {
  return {handle<Cell, Code{both / pairedCodeCount}, Code{both % pairedCodeCount}>...};
}

template <class Cell> Handler handlerFor(std::size_t code, std::size_t next) {
  static constexpr auto forOne = singles<Cell>(std::make_index_sequence<codeCount>());
  static constexpr auto forTwo =
      pairs<Cell>(std::make_index_sequence<pairedCodeCount * pairedCodeCount>());
  return code < pairedCodeCount && next < pairedCodeCount ? forTwo[(code * pairedCodeCount) + next]
                                                          : forOne[code];
}

} // namespace

Handler handlerFor(Width width, Code code, Code next) {
  constexpr std::array bySize = {handlerFor<std::uint8_t>, handlerFor<std::uint16_t>,
                                 handlerFor<std::uint32_t>, handlerFor<std::uint64_t>};
  return bySize[std::countr_zero(width.bytes())](static_cast<std::size_t>(code),
                                                 static_cast<std::size_t>(next));
}

} // namespace bfaot::ir::evaluator
