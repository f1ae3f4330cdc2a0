// Proofs about all the trips of a loop, by induction over one of them.
#pragma once

#include "compiler/prove/cases.h"

namespace bfaot::prove {

/// Code that has been added to a loop. It is right if it does what some number of trips would.
struct Shortcut {
  CodeRef steps;
  /// The steps run only under this `if`, in place of a trip, so the number must not be zero.
  const Step* guard = nullptr;
  /// They are followed by an `if` with the loop's test, around the trip, which may have changed.
  bool precedesTrip = false;
};

/// It may stand before the loop, at the start of its trip, or in place of its trip.
std::optional<Shortcut> findShortcut(const Step& loop, const Step& form);

class Induction {
public:
  /// The facts must hold whenever the loop makes its test.
  Induction(const Step& loop, Facts facts, Steps& steps, Solver& solver)
      : test(loop.condition()), trip(loop.blocks[0]), facts(std::move(facts)), steps(steps),
        solver(solver) {}

  /// That code without loops does what the loop does.
  bool proveClosedForm(CodeRef form);
  /// The same where the guard holds. The trip may have short loops, and the facts must say nothing.
  bool proveGuardedForm(Term guard, CodeRef form);
  /// That assignments, another loop and some more code do, trip for trip.
  bool proveRestated(CodeRef form);
  /// The facts must say nothing.
  bool proveShortcut(const Shortcut& shortcut);

private:
  bool proveEndsWhereFormDoes(CodeRef form);
  bool proveStandsForTrips(CodeRef shortcut, CodeRef lead, std::optional<Term> mustAdvance = {});

  Term test;
  CodeRef trip;
  Facts facts;
  Steps& steps;
  Solver& solver;
};

} // namespace bfaot::prove
