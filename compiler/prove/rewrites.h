// Chooses how to prove that one piece of code does what another did.
#pragma once

#include "compiler/prove/alignment.h"
#include "compiler/prove/induction.h"

#include <functional>

namespace bfaot::prove {

/// What the pass makes of some code by itself, with nothing known. No proof takes it on trust.
using Witness = std::function<Code(CodeRef)>;

/// For the rewrites of one run of one pass.
class Rewrites {
public:
  Rewrites(Steps& steps, Solver& solver, Witness witness)
      : steps(steps), solver(solver), witness(std::move(witness)) {}

  /// For every tape if it can, which serves for all pieces of that shape, or else within the facts.
  bool prove(Piece piece, const Facts& facts, llvm::function_ref<bool(Offset)> isDead = {});
  bool proveShortcut(const Step& loop, const Shortcut& shortcut, const Facts& nothing);

  /// From each attempt that has failed.
  std::vector<Cells> suspects;

private:
  bool noting(bool proved);
  bool proveOnEveryTape(Piece piece, const Facts& nothing);
  bool proveWithin(Piece piece, const Facts& facts, llvm::function_ref<bool(Offset)> isDead);
  Code withLoopsSolved(CodeRef code, const Facts& nothing);

  Steps& steps;
  Solver& solver;
  Witness witness;
  std::map<std::pair<std::size_t, std::size_t>, bool> proofs;
};

} // namespace bfaot::prove
