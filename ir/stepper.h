// The plain interpreter, which defines what statements do. It can stop between any two of them and
// be looked at.
#pragma once

#include "ir/program.h"
#include "ir/scope.h"
#include "runtime/portable/decode.h"

#include <string>
#include <string_view>

namespace bfaot::ir {

class Stepper {
public:
  /// A block under way. `next` is past the statement that owns the frame above it.
  struct Frame {
    const Block* block;
    std::size_t next;
    /// Null for the program's body.
    const Stmt* owner;
    /// The trips that a Repeat has left after this one.
    Value tripsLeft = 0;
  };

  enum class Status : std::uint8_t { Running, Finished, OffTape, Overflow, BadInput, TooFar };

  Stepper(const Program& program, std::string_view input);

  /// Runs one statement, one trip of a scan or one end of a block. Unless it returns Running, it
  /// has changed nothing but what is left of the input.
  Status step();

  /// The statement that step() would run; null at the end of a block.
  const Stmt* upcoming() const {
    const Frame& frame = stack.back();
    const Stmt* next = frame.block->data() + frame.next;
    return next != frame.block->data() + frame.block->size() ? next : nullptr;
  }
  /// The command at fault, once step() has returned OffTape or Overflow.
  Position fault() const;
  llvm::ArrayRef<Frame> frames() const { return stack; }
  /// Work done so far: a step for each statement and for each node of its expressions.
  std::uint64_t steps() const { return stepCount; }
  const std::string& output() const { return written; }
  Offset pointer() const { return position; }
  /// Every cell that may not be zero; the first is cell firstCell() of the tape.
  llvm::ArrayRef<Value> cells() const { return tape; }
  Offset firstCell() const { return tapeStart; }

private:
  Value load(Offset offset) const;
  void growTapeTo(Offset address);
  void store(Offset offset, Value value);
  bool isNear(Offset offset) const;
  bool isInside(Offset offset) const;
  /// Counts its steps too.
  Value compute(const Expr& expr);
  Value evaluate(const Expr& expr) const;
  Value evaluateOperator(const Expr& expr) const;

  Status leaveBlock();
  void enter(const Block& block, Value tripsLeft = 0);
  void enterArm(Value index);

  Status run(const Assign& assign);
  Status run(const Move& move);
  Status run(const Read& read);
  Status run(const Write& write);
  Status run(const Print& print);
  Status run(const Loop& loop);
  Status run(const If& branch);
  Status run(const Scan& scan);
  Status run(const Repeat& repeat);
  Status run(const Let& let);
  Status run(const Survey& survey);
  Status run(const Expect& expect);
  Status run(const Place& place);
  Status run(const Goto& go);
  Status run(const Dispatch& dispatch);
  Status run(const Jump& jump);
  Status run(const Data& data);
  Status run(const Check& check);
  static Status run(const Overflow& /*overflow*/) { return Status::Overflow; }
  Status run(const Turn& turn);
  Status run(const Call& call);
  static Status run(const OneOf<Routines, Dump, Tally, TallyScan, Heat> auto& /*idle*/) {
    return Status::Running;
  }

  Machine machine;
  llvm::ArrayRef<Block> routines;
  std::string_view input;
  Decoder decoder;
  /// The first cell that is on the tape.
  Offset firstInside;
  std::vector<Frame> stack;
  std::vector<Value> tape;
  llvm::SmallVector<Value> pendingValues;
  Scope<Value> locals;
  Scope<Offset> places;
  Offset tapeStart = 0;
  Offset position = 0;
  bool trustsSurveys = true;
  std::string written;
  std::uint64_t stepCount = 0;
};

} // namespace bfaot::ir
