// Walks a program as it was before a pass and as it is after, and proves each difference.
#pragma once

#include "compiler/prove/flow.h"
#include "compiler/prove/rewrites.h"

namespace bfaot::prove {

/// Where the two programs are in the same state, just before code that may differ.
struct Site {
  Point before;
  Point after;
  Piece piece;
  /// The second pointer, seen from the first.
  Offset lead;
  Facts facts;
  std::vector<Cells> suspects;
};

/// A rewrite that was not proved.
struct Doubt {
  ir::Span span;
  /// None if the programs may already be apart when they come to it.
  std::vector<Site> sites;
};

class Comparison {
public:
  Comparison(Algebra& algebra, Steps& steps, Solver& solver, Witness witness)
      : steps(steps), solver(solver), rewrites(algebra, steps, solver, std::move(witness)),
        flow(solver) {}

  /// From the starts of the two programs, or of a routine in each.
  void compare(Point before, Point after, llvm::function_ref<Facts()> factsAtStart);

  std::size_t proved = 0;
  std::vector<Doubt> doubts;

private:
  /// The two programs at places that match.
  struct Cursor {
    Point before;
    Point after;
    States states;
    Offset lead = 0;
    /// Everything between here and the start of the blocks around was proved.
    bool isCertain = true;
  };

  /// Whether each piece of the blocks themselves was proved, whatever became of those inside it.
  bool compareBlocks(Cursor& at, std::optional<Offset> leadAtEnd) {
    return compareCode(at, {at.before.rest, at.after.rest}, leadAtEnd);
  }
  bool compareCode(Cursor& at, Piece code, std::optional<Offset> leadAtEnd);
  std::size_t passMoves(Cursor& at, llvm::ArrayRef<Piece> pieces);
  std::size_t compareInNewPlaces(Cursor& at, llvm::ArrayRef<Piece> pieces);
  bool compareInlinedArm(Cursor& at, Piece piece);
  bool comparePair(Cursor& at, Piece pair, std::vector<Cells>& suspects);
  bool compareBranches(Cursor& at, const Cursor& start, Piece pair);
  bool compareLoops(Cursor& at, const Cursor& start, Piece pair, std::vector<Cells>& suspects);
  Proof compareHeads(const Cursor& at, const Step& before, const Step& after);
  std::size_t compareWhole(Cursor& at, llvm::ArrayRef<Piece> pieces,
                           std::optional<Offset> leadAtEnd, Proof& proof);
  Proof prove(const Cursor& at, Piece piece, Offset leadAfter, bool& leavesSameTape);
  std::vector<Cursor> enter(const Cursor& start);
  void pass(Cursor& at, Piece piece);
  /// The same, but leaves the facts alone.
  static void skip(Cursor& at, Piece piece);

  Steps& steps;
  Solver& solver;
  Rewrites rewrites;
  Flow flow;
  /// The outer points of sites.
  std::deque<Point> points;
  std::deque<Code> openedBlocks;
};

} // namespace bfaot::prove
