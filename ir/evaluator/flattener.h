// Turns statements into instructions, a block at a time, when the run first enters it.
#pragma once

#include "ir/evaluator/assembler.h"

#include <llvm/ADT/DenseMap.h>

#include <functional>

namespace bfaot::ir::evaluator {

/// Before a statement of this block.
struct Point {
  const Nest* nest;
  const Stmt* next;
};

struct Options {
  /// The run stops before a statement for which this holds.
  std::function<bool(const Stmt&)> stopsAt = {};
  /// With this, the run counts the points that it passes, of those for which this holds: before the
  /// statements of the program's body, the trips of loops, and what it stops at.
  std::function<bool(Point)> marks = {};
  /// Copy loops and scans that no pass has found take no trips.
  bool solvesLoops = false;
  /// How far the pointer may go.
  std::size_t mostTapeBytes = SIZE_MAX;
};

using Entries = llvm::DenseMap<const Block*, std::uint64_t>;

class Flattener {
public:
  Flattener(const Program& program, Options options);

  /// The code that enters the program's body.
  Instruction* start();
  void flatten(Body& body);

  /// Of a Code::Point.
  Point pointOf(const Instruction& instruction) const { return points[instruction.b]; }
  Entries entries() const;
  Offset farthestOffset() const { return code.farthestOffset(); }

private:
  void flattenBlock(const Block& block);
  void flattenInPlace(const Block& block);
  void close(Body& body);
  void mark(Point point, std::int64_t steps);
  void moveToShift(Offset shift);
  Body* open(const Stmt& owner, llvm::ArrayRef<Block> blocks);
  void exitHere(Body* bodies, std::size_t count = 1);
  void leaveToEvaluator(const Stmt& stmt);
  bool solve(const Loop& loop);
  void name(Name name, bool isPlace, Value* slot);

  void emit(const Assign& assign, const Stmt& stmt);
  void emit(const Move& move, const Stmt& stmt);
  void emit(const Write& write, const Stmt& stmt);
  void emit(const Loop& loop, const Stmt& stmt);
  void emit(const If& branch, const Stmt& stmt);
  void emit(const Scan& scan, const Stmt& stmt);
  void emit(const Repeat& repeat, const Stmt& stmt);
  void emit(const Let& let, const Stmt& stmt);
  void emit(const Survey& survey, const Stmt& stmt);
  void emit(const Expect& expect, const Stmt& stmt);
  void emit(const Place& place, const Stmt& stmt);
  void emit(const Goto& go, const Stmt& stmt);
  void emit(const Dispatch& dispatch, const Stmt& stmt);
  void emit(const Jump& jump, const Stmt& stmt);
  void emit(const Call& call, const Stmt& stmt);
  void emit(const Check& check, const Stmt& stmt);
  void emit(const Overflow& /*overflow*/, const Stmt& /*stmt*/) { code.emit(Code::Stop); }
  void emit(const OneOf<Read, Print, Data, Turn> auto& /*rare*/, const Stmt& stmt) {
    leaveToEvaluator(stmt);
  }
  void emit(const OneOf<Routines, Dump, Tally, TallyScan, Heat> auto& /*idle*/,
            const Stmt& /*stmt*/) {}

  const Program& program;
  Options options;
  Assembler code;
  Body* root;
  Body* routines;
  std::vector<Point> points;
  /// Each block that has code, and the body whose entries are its own.
  std::vector<std::pair<const Block*, const Body*>> flattened;

  // Of the body that is being flattened.
  Body* current = nullptr;
  std::int64_t cost = 0;
  bool isPlain = false;
  /// The bodies inside it, each with the index of its exit.
  std::vector<std::pair<Body*, std::size_t>> exits;
};

} // namespace bfaot::ir::evaluator
