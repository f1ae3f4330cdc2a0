// The IR: structured statements that address cells by their offset from one pointer.
#pragma once

#include "ir/expr.h"
#include "ir/span.h"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace bfaot::ir {

struct Stmt;
using Block = std::vector<Stmt>;

struct Store {
  Offset offset;
  Expr value;

  bool operator==(const Store&) const = default;
};

/// Computes every value first and then stores them all. Offsets ascend strictly.
struct Assign {
  std::vector<Store> stores;
};

/// Moves the pointer. It touches no cell.
struct Move {
  Offset distance;
};

/// Reads a byte into a cell; at end of input, Machine::eof applies.
struct Read {
  Offset offset;
};

/// Writes the low 8 bits of a value.
struct Write {
  Expr value;
};

/// Writes bytes that are known at compile time.
struct Print {
  std::string bytes;
};

/// Repeats the body while the cell at `offset` is not zero.
struct Loop {
  Offset offset;
  Block body;
  /// Cells to keep in registers from trip to trip, ascending. A hint: it never changes meaning.
  std::vector<Offset> held = {};
  /// A hint: if the trips are independent, as sweep.h defines it, take many at once.
  bool vector = false;
};

/// Runs `then` if the condition is not zero, else `otherwise`.
struct If {
  Expr condition;
  Block then;
  Block otherwise;
  /// A hint: `otherwise` is the plain code behind a guard, and is expected to run rarely.
  bool guarded = false;
};

/// While the cell at `offset` is not `target`: adds `mark` to it and moves by `stride`, never 0.
struct Scan {
  Offset offset;
  Offset stride;
  Value target = 0;
  Value mark = 0;
  /// A hint: test this many cells singly and then use vectors. Without it, all are tested singly.
  std::optional<unsigned> probes = std::nullopt;
};

/// Runs the body, then puts the pointer back where it was.
struct Detour {
  Block body;
};

/// Stores constants into consecutive cells, from `offset` on. Never empty.
struct Data {
  Offset offset;
  std::vector<Value> values;
};

/// The source touches this cell here: faults, naming the statement's position, if the cell is off
/// the tape. A profiled program also widens its record of the tape used.
struct Check {
  Offset offset;
};

/// `#`: shows the statement's position, and the cells around `offset` as the source's pointer.
struct Dump {
  Offset offset;
};

/// Adds to the counts of Program::profiledLoops[loop].
struct Tally {
  enum class Counter : std::uint8_t { Entries, Trips };

  std::uint32_t loop;
  Counter counter;
  Expr amount;
};

struct Stmt {
  std::variant<Assign, Move, Read, Write, Print, Loop, If, Scan, Detour, Data, Check, Dump, Tally>
      node;
  Span span = {};

  template <class Kind> bool is() const { return std::holds_alternative<Kind>(node); }
  template <class Kind> Kind* as() { return std::get_if<Kind>(&node); }
  template <class Kind> const Kind* as() const { return std::get_if<Kind>(&node); }
};

enum class EofRule : std::uint8_t { Unchanged, Zero, MinusOne };

/// What the program runs on. Passes rely on it, so it travels with the IR.
struct Machine {
  Width width;
  EofRule eof = EofRule::Unchanged;
  /// With a size, a Check comes before every use of a cell, so the cells off the tape stay zero.
  /// Without one, only long jumps are checked and guard pages catch the rest.
  std::optional<std::uint64_t> tapeSize = std::nullopt;
};

struct ProfiledLoop {
  Span span;
  /// The loop's commands, cut short if there are many.
  std::string text;
};

struct Program {
  Machine machine;
  std::string sourceName;
  /// Set when the program reports its loops as it ends. A Check then comes before every use of a
  /// cell, as it does with a tape size.
  std::optional<std::vector<ProfiledLoop>> profiledLoops;
  /// IR text need not check its stores against the tape size, so cells off the tape may not be
  /// zero.
  bool mayStoreOffTape = false;
  /// Starts with the pointer at cell 0 of a tape of zeros.
  Block body;
};

/// Lets std::visit take one lambda for each kind of statement.
template <class... Handlers> struct Overloaded : Handlers... {
  using Handlers::operator()...;
};
template <class... Handlers> Overloaded(Handlers...) -> Overloaded<Handlers...>;

} // namespace bfaot::ir
