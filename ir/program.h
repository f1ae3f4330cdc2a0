// The IR: structured statements that address cells by their offset from one pointer. The pointer
// can go to a named place or by a computed index, and named values go with it.
#pragma once

#include "ir/expr.h"
#include "ir/sites.h"
#include "ir/span.h"
#include "ir/stretch.h"

#include <concepts>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace bfaot::ir {

struct Stmt;
using Block = std::vector<Stmt>;

/// Values and places are named apart. A name stands for the innermost statement that gives it.
using Name = std::uint32_t;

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

/// Reads into a cell, as Machine::io says; at end of input, Machine::eof applies.
struct Read {
  Offset offset;
};

/// Writes a value, as Machine::io says.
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
  /// A pass has given it a shortcut, and a second would not pay. IR text does not say this.
  bool hasShortcut = false;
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
  /// It also stops at the first cell off the tape, so a test of that must come before any use.
  bool bounded = false;
  /// Each step adds to the trips of this one of Program::profiledLoops.
  std::optional<std::uint32_t> counted = std::nullopt;
};

/// Runs the body `count` times. Around a Move alone, it addresses a cell by a computed index.
struct Repeat {
  Expr count;
  Block body;
};

struct Binding {
  Name name;
  Expr value;
};

/// Computes every value, and then runs the body, in which they have these names.
struct Let {
  std::vector<Binding> bindings;
  Block body;
};

/// Counts the records, `stride` apart, before the first in which one of `cells` is not zero or
/// `onTape` is not, up to `limit`. Then runs the body, in which the count has this name.
struct Survey {
  Name name;
  Expr limit;
  /// Both are those of the first record. The cells ascend.
  std::vector<Offset> cells;
  Stretch onTape;
  Offset stride;
  Block body;
  /// Promises that the cells are zero for as long as no Expect has failed, so it need not look.
  bool trusted = false;
};

/// If the condition is zero, no Survey is trusted from then on.
struct Expect {
  Expr condition;
};

/// Runs the body, in which the cell now at `offset` has this name, wherever the pointer goes.
struct Place {
  Name name;
  Offset offset;
  Block body;
};

/// Moves the pointer so that the named cell is at `offset`.
struct Goto {
  Offset offset;
  Name place;
};

/// Runs its arms in order, but for the jumps between them.
struct Dispatch {
  std::vector<Block> arms;
};

/// Goes to the start of an arm of the Dispatch around it, or past its end if it has no such arm.
/// Only `if`s and loops may stand between the two.
struct Jump {
  Expr arm;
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

/// Ends the program: a run of `+` or `-` passes the end of a cell's range.
struct Overflow {
  bool upward;
  /// How many commands of the run come before the one at fault.
  Expr passed;
  /// The columns from one command to the next. The first is at the statement's position.
  std::uint32_t spacing;

  Position culprit(Position first, Value passedNow) const {
    return {first.line, first.column + (static_cast<std::uint32_t>(passedNow) * spacing)};
  }
};

/// Moves cells from one end of a ring's tape to the other, until these are on the tape. To the
/// passes it may change any cell, and what is on the tape, but it keeps the pointer.
struct Turn {
  Stretch cells;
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
  /// Further factors. Counts have 64 bits, so the product does not wrap as a cell does.
  std::vector<Expr> times = {};

  bool operator==(const Tally&) const = default;
};

/// Counts a scan that is not made, from the named cell to the one at `offset`. The tally is made
/// for each step if it is of trips, and once if it is of entries and there is a step.
struct TallyScan {
  Tally tally;
  Name from;
  Offset offset;
  Offset stride;
};

/// Code that many places share. It does nothing itself, and is the program's last statement.
struct Routines {
  std::vector<Block> bodies;
};

/// Runs one of the Routines from the pointer, and goes on from where that leaves it. A routine may
/// call only earlier ones.
struct Call {
  std::uint32_t routine;
  /// The routine has the positions and loops of one copy of its code. While it runs for this one, a
  /// fault names a position so many of Program::sites further on, and a tally a later loop.
  std::uint32_t siteShift = 0;
  std::uint32_t loopShift = 0;
};

/// A hint: a trial run entered this block fewer than 2^level times, and at least half as often.
struct Heat {
  unsigned level;
};

using AnyKind = std::variant<Assign, Move, Read, Write, Print, Loop, If, Scan, Repeat, Let, Survey,
                             Place, Goto, Dispatch, Jump, Routines, Call, Data, Check, Overflow,
                             Turn, Dump, Tally, TallyScan, Heat, Expect>;

/// Copying, moving and destroying are compiled once. In every file they would be much of the build.
struct StmtNode : AnyKind {
  using AnyKind::AnyKind;
  StmtNode();
  StmtNode(const StmtNode& other);
  StmtNode(StmtNode&& other) noexcept;
  StmtNode& operator=(const StmtNode& other);
  StmtNode& operator=(StmtNode&& other) noexcept;
  ~StmtNode();
};

struct Stmt {
  StmtNode node;
  Span span = {};

  template <class Kind> bool is() const { return std::holds_alternative<Kind>(node); }
  template <class Kind> Kind* as() { return std::get_if<Kind>(&node); }
  template <class Kind> const Kind* as() const { return std::get_if<Kind>(&node); }
};

enum class EofRule : std::uint8_t { Unchanged, Zero, MinusOne };
enum class IoFormat : std::uint8_t { Bytes, Utf8, Decimal };

/// What the program runs on. Passes rely on it, so it travels with the IR.
struct Machine {
  Width width;
  EofRule eof = EofRule::Unchanged;
  /// With a size, a Check comes before every use of a cell, so the cells off the tape stay zero.
  /// Without one, only long jumps are checked and guard pages catch the rest.
  std::optional<std::uint64_t> tapeSize = std::nullopt;
  /// In place of a tape size. The ring is cut open to a straight tape, with cell 0 in its middle
  /// and zeros beyond its ends. A Turn comes before any use of those.
  std::optional<std::uint64_t> ringSize = std::nullopt;
  /// The source was lowered with Overflow statements. The IR's own arithmetic always wraps.
  bool overflowIsError = false;
  IoFormat io = IoFormat::Bytes;
  /// CRLF and CR are read as LF.
  bool lineFeeds = false;
  bool rawKeys = false;
  bool unbuffered = false;
  /// Of the trips of loops, scans and repeats. Only the back ends count them.
  std::optional<std::uint64_t> maxSteps = std::nullopt;
  /// In bytes. Only the runtime counts them.
  std::optional<std::uint64_t> maxOutput = std::nullopt;

  /// The cells of the tape, if it has exact ends.
  std::optional<std::uint64_t> cellCount() const { return ringSize ? ringSize : tapeSize; }
  Offset firstCell() const { return -static_cast<Offset>(ringSize.value_or(0) / 2); }
};

struct ProfiledLoop {
  Span span;
  /// The loop's commands, cut short if there are many.
  std::string text;
};

struct Program {
  Machine machine;
  std::string sourceName;
  /// What is read before standard input.
  std::optional<std::string> input;
  /// Set when the program reports its loops as it ends. A Check then comes before every use of a
  /// cell, as it does with a tape size.
  std::optional<std::vector<ProfiledLoop>> profiledLoops;
  /// IR text need not check its stores against the tape size, so cells off the tape may not be
  /// zero.
  bool mayStoreOffTape = false;
  /// Starts with the pointer at cell 0 of a tape of zeros.
  Block body;
  /// Empty unless calls shift them.
  Sites sites = {};

  /// Whether every cell that is not zero is one for which Op::Inside holds.
  bool isZeroOffTape() const { return (machine.tapeSize || profiledLoops) && !mayStoreOffTape; }
  /// Whether a Read takes more than the next byte of standard input.
  bool decodesInput() const { return input || machine.lineFeeds || machine.io != IoFormat::Bytes; }
  llvm::ArrayRef<Block> routines() const {
    const Routines* shared = body.empty() ? nullptr : body.back().as<Routines>();
    return shared != nullptr ? llvm::ArrayRef(shared->bodies) : llvm::ArrayRef<Block>();
  }
  llvm::MutableArrayRef<Block> routines() {
    Routines* shared = body.empty() ? nullptr : body.back().as<Routines>();
    return shared != nullptr ? llvm::MutableArrayRef(shared->bodies)
                             : llvm::MutableArrayRef<Block>();
  }
};

/// Lets one handler serve several kinds by name, so that a new kind is still left without one.
template <class Node, class... Kinds>
concept OneOf = (std::same_as<std::remove_cvref_t<Node>, Kinds> || ...);

/// Lets visitKind take one lambda for each kind of statement.
template <class... Handlers> struct Overloaded : Handlers... {
  using Handlers::operator()...;
};

/// As std::visit, which for so many kinds calls through a table and so inlines nothing.
template <std::size_t kind = 0, class Handler, class Node>
[[gnu::always_inline]] inline decltype(auto) visitKind(Handler&& handler, Node& node) {
  if constexpr (kind + 1 < std::variant_size_v<AnyKind>)
    if (node.index() != kind)
      return visitKind<kind + 1>(handler, node);
  return handler(*std::get_if<kind>(&node));
}

} // namespace bfaot::ir
