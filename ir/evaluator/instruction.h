// The evaluator's code. Each instruction holds the function that carries it out, and that function
// jumps straight to the next one's.
#pragma once

#include "ir/program.h"

namespace bfaot::ir::evaluator {

/// `[a]` is the cell at that offset, `value` the one register, and `slot` a value kept in memory.
enum class Code : std::uint8_t {
  // Any two of these in a row run as one function.
  Set,         ///< [a] = k
  Add,         ///< [a] += k
  Copy,        ///< [a] = [b] * k + addend
  AddCell,     ///< [a] += [b] * k
  AddSlot,     ///< [a] += slot * k
  Move,        ///< By a.
  Load,        ///< value = [b] * k + addend
  PlusCell,    ///< value += [b] * k
  LoadSlot,    ///< value = slot
  PlusSlot,    ///< value += slot * k
  Scale,       ///< value = value * k + addend
  IsZero,      ///< value = value == 0
  IsZeroCell,  ///< value = [b] == 0
  TimesIsZero, ///< value *= [b] == 0
  Store,       ///< [a] = value
  Keep,        ///< slot = value
  IfCell,      ///< Enters the body, whose code is the target, if [a] is not zero.
  IfValue,     ///< The same if the value is not zero.
  Leave,       ///< Goes to the target.
  Scan,        ///< While [a] is not k: adds the addend to it, and moves by b.

  Constant, ///< value = k
  Mask,     ///< value &= k
  Times,    ///< These five take the value, and the slot or, without one, [b].
  Less,
  Min,
  Divide,
  Remainder,
  Lookup,     ///< In the table, whose last index is k.
  Inside,     ///< Of [a].
  Skip,       ///< Passes over the next b instructions.
  SkipIfZero, ///< The same if the value is zero.

  Enter,     ///< Enters the body.
  Call,      ///< The same, and makes the next instruction its exit.
  Return,    ///< Goes to the body's exit.
  CountDown, ///< Enters the body again if it has trips left.
  Jump,      ///< Enters the arm that the value names, of b arms from the body on, or leaves them.
  Stride,    ///< Moves by the value times a.
  Survey,    ///< The statement, shifted by a. The value is its limit, and becomes its count.
  Expect,    ///< Of the value.
  Place,     ///< slot = the number of the cell [a]
  Goto,      ///< Moves so that this cell is [a].
  Check,     ///< Of [a], on a tape with exact ends.
  Point,     ///< The flattener's point b, where the shift is a. It costs k steps.
  Statement, ///< Has the evaluator carry out the statement, shifted by a.
  Stop,
  Finish,
};

constexpr std::size_t codeCount = static_cast<std::size_t>(Code::Finish) + 1;
constexpr std::size_t pairedCodeCount = static_cast<std::size_t>(Code::Scan) + 1;

struct Body;
struct Instruction;
struct Registers;

/// The registers that change most travel as arguments, and so stay in the processor's.
using Handler = void (*)(Instruction* at, std::byte* pointer, Value value, std::int64_t fuel,
                         Registers& registers);

struct Instruction {
  Handler run = nullptr;
  std::int32_t a = 0;
  std::int32_t b = 0;
  union {
    Value k = 0;
    Instruction* target;
    const Stmt* stmt;
  };
  union {
    Value addend = 0;
    Value* slot;
    Body* body;
    const Value* table;
  };
};

/// A block, and the blocks around it as far as the program's body or a routine.
struct Nest {
  const Block* block = nullptr;
  /// Both are null for those two.
  const Stmt* owner = nullptr;
  const Nest* outer = nullptr;
};

/// The slot of a named value or place, and the names that were given before it.
struct Named {
  Name name;
  bool isPlace;
  Value* slot;
  const Named* earlier;
};

/// What the statements at some point of a block can refer to.
struct Surroundings {
  const Named* names = nullptr;
  /// The first arm of the innermost dispatch.
  Body* arms = nullptr;
  /// Only loops and `if`s are around, so the rest of the program can be written as statements.
  bool isPlain = false;
};

/// A block that has code of its own.
struct Body {
  /// Steps for each entry. No fuel is enough for a body that has no code yet.
  std::int64_t cost = INT64_MAX;
  std::uint64_t entries = 0;
  Instruction* code = nullptr;
  Instruction* exit = nullptr;
  Value tripsLeft = 0;
  /// Moves are put off, so the pointer of the IR is this far right of the real one, at both ends.
  Offset shift = 0;
  Nest nest;
  Surroundings surroundings;
};

/// Why the instruction `at` has not run.
enum class Halt : std::uint8_t {
  None,
  /// To enter `wantedBody`.
  LacksFuel,
  /// The window does not hold `wantedCell`.
  LacksTape,
  Statement,
  Stop,
  Finish,
};

struct Registers {
  Instruction* at = nullptr;
  std::byte* pointer = nullptr;
  Value value = 0;
  std::int64_t fuel = 0;

  /// The address of the window's first cell, its number, and how many there are.
  std::byte* window = nullptr;
  Offset windowFirst = 0;
  std::uint64_t windowCells = 0;
  /// The same for a tape with exact ends.
  Offset firstInside = 0;
  std::optional<std::uint64_t> cellsInside;
  bool trustsSurveys = true;

  Halt halt = Halt::None;
  Body* wantedBody = nullptr;
  Offset wantedCell = 0;

  const Instruction* lastPoint = nullptr;
  std::uint64_t pointsReached = 0;
  std::uint64_t mostPoints = UINT64_MAX;

  bool isInside(Offset cell) const {
    return !cellsInside || static_cast<std::uint64_t>(cell - firstInside) < *cellsInside;
  }
};

/// For an instruction, given the one after it.
Handler handlerFor(Width width, Code code, Code next);

} // namespace bfaot::ir::evaluator
