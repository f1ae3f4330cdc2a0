// Walks a program as it was before a pass and as it is after, and proves each difference.
#pragma once

#include "compiler/prove/flow.h"
#include "compiler/prove/rewrites.h"

namespace bfaot::prove {

/// Two pieces of code that were not shown to do the same.
struct Site {
  Code before;
  Code after;
  /// The second pointer, seen from the first.
  Offset lead;
  Facts facts;
  std::vector<Cells> suspects;
};

/// A rewrite that was not proved.
struct Doubt {
  ir::Span span;
  /// From the inside out.
  std::vector<Site> sites = {};
};

class Comparison {
public:
  Comparison(Steps& steps, Solver& solver, Witness witness)
      : steps(steps), effort(solver.algebra.effort), rewrites(steps, solver, std::move(witness)) {}

  /// From the starts of the two programs, or of a routine in each.
  void compare(CodeRef before, Point after, llvm::function_ref<Facts()> factsAtStart);

  std::size_t proved = 0;
  std::vector<Doubt> doubts;

private:
  /// The two programs at places that match.
  struct Cursor {
    /// In the second, to find its dead cells.
    Point after;
    /// Of the first.
    States states;
    Offset lead = 0;
  };

  /// Returns false if it has left a doubt that a proof of the code around it may remove.
  bool compareCode(Cursor& at, Piece code, std::optional<Offset> leadAtEnd);

  // These return how many pieces they have passed. After none, the cursor is of no use.
  std::size_t passMoves(Cursor& at, llvm::ArrayRef<Piece> pieces);
  std::size_t compareParts(Cursor& at, llvm::ArrayRef<Piece> pieces);
  std::size_t compareInNewPlaces(Cursor& at, llvm::ArrayRef<Piece> pieces);
  std::size_t compareWhole(Cursor& at, llvm::ArrayRef<Piece> pieces,
                           std::optional<Offset> leadAtEnd);

  bool compareHeads(const Cursor& at, const Step& before, const Step& after);
  bool compareBlocks(Cursor& at, const Step& before, const Step& after);
  bool compareLoops(Cursor& at, const Step& before, const Step& after);
  void pass(Cursor& at, Piece piece);

  Steps& steps;
  Effort& effort;
  Rewrites rewrites;
  Flow flow;
};

} // namespace bfaot::prove
