// What has been assumed on one path through some code, about the tape at its start.
#pragma once

#include "compiler/prove/facts.h"
#include "compiler/prove/solver.h"

#include <llvm/ADT/DenseMap.h>

namespace bfaot::prove {

class Path {
public:
  Path(Facts facts, Solver& solver) : start(std::move(facts)), solver(&solver) {}

  const Facts& facts() const { return start; }
  Term simplify(Term term) const;
  /// Whether the term is not zero, if that is plain without the solver.
  std::optional<bool> outcome(Term term) const;
  void assume(Term term, bool nonZero);
  /// Stops concluding from the order of positions which cells are on the tape.
  void forgetEnds() {
    start.forgetEnds();
    open.clear();
  }

  bool proveZero(llvm::ArrayRef<Term> terms) const;
  /// That no tape takes this path.
  bool proveImpossible() const { return refute({}); }

private:
  void noteFlags(Term term, bool nonZero);
  void drawConclusions();
  bool refute(llvm::ArrayRef<Term> claims) const;
  Term withQuotientsRelated(Term term) const;
  std::vector<Term> coefficients(Term term) const;

  Facts start;
  Solver* solver;
  std::vector<Term> assumptions;
  /// The assumptions that say more than the facts and the flags do, simplified by those.
  std::vector<Term> open;
  llvm::DenseMap<const Atom*, Value> flags;
};

} // namespace bfaot::prove
