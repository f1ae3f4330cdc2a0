// Chooses how to prove that one piece of code does what another did.
#pragma once

#include "compiler/prove/alignment.h"
#include "compiler/prove/path.h"

#include <functional>

namespace bfaot::prove {

/// What the pass makes of a loop by itself. It is proved before it is used.
using Witness = std::function<ir::Block(const ir::Stmt& loop)>;

/// For the rewrites of one run of one pass.
class Rewrites {
public:
  Rewrites(Algebra& algebra, Steps& steps, Solver& solver, Witness witness)
      : algebra(algebra), steps(steps), solver(solver), witness(std::move(witness)) {}

  /// For every tape if it can, which serves for all pieces of that shape, or else within the facts.
  Proof prove(Piece piece, const Facts& facts);
  /// The same for steps that have been put at the start of each trip.
  Proof proveShortcuts(const Step& loop, CodeRef shortcuts, const Facts& atTest);

private:
  Proof proveOnEveryTape(Piece piece, const Facts& nothing);
  Proof proveWithin(Piece piece, const Facts& facts);
  Code withLoopsSolved(CodeRef code, const Facts& nothing);

  Algebra& algebra;
  Steps& steps;
  Solver& solver;
  Witness witness;
  std::deque<ir::Block> witnesses;
  std::map<std::pair<std::size_t, std::size_t>, Proof> proofs;
};

} // namespace bfaot::prove
