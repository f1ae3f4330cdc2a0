// Proofs about all the trips of a loop, by induction over one of them.
#pragma once

#include "compiler/prove/path.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

class Induction {
public:
  /// The facts must hold whenever the loop makes its test.
  Induction(const Step& loop, Facts facts, Steps& steps, Solver& solver)
      : test(loop.condition()), trip(loop.blocks[0]), facts(std::move(facts)),
        algebra(test.algebra()), steps(steps), solver(solver) {}

  /// That code without loops does what the loop does.
  Proof proveClosedForm(CodeRef form);
  /// That assignments, another loop and some more code do, trip for trip.
  Proof proveRestated(CodeRef form);
  /// That each step does what some number of trips would, possibly none.
  Proof proveShortcuts(CodeRef shortcuts);

private:
  Proof proveEndsWhereFormDoes(CodeRef form);
  Proof proveShortcut(const Step& shortcut, CodeRef lead);

  Term test;
  CodeRef trip;
  Facts facts;
  Algebra& algebra;
  Steps& steps;
  Solver& solver;
};

} // namespace bfaot::prove
