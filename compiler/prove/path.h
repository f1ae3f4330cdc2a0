// What has been assumed on one way through some code, about the tape at the start of that way.
#pragma once

#include "compiler/prove/facts.h"
#include "compiler/prove/solver.h"

#include <llvm/ADT/DenseMap.h>

#include <map>

namespace bfaot::prove {

/// Some cells, by their offset from the pointer.
using Cells = std::map<Offset, Value>;

struct Proof {
  enum class Status : std::uint8_t { Proved, Failed, TooHard };

  explicit operator bool() const { return status == Status::Proved; }

  Status status = Status::Proved;
  /// Tapes on which a step of the proof does not hold. They need not show a real difference.
  std::vector<Cells> suspects = {};
};

inline Proof failure() {
  return {Proof::Status::Failed};
}

class Path {
public:
  Path(Facts facts, Solver& solver) : start(std::move(facts)), solver(&solver) {}

  const Facts& facts() const { return start; }
  Term simplify(Term term) const;
  /// Whether the term is not zero, if that is plain without the solver.
  std::optional<bool> outcome(Term term) const;
  void assume(Term term, bool nonZero);

  Proof proveZero(llvm::ArrayRef<Term> terms) const;
  /// That no tape takes this way.
  Proof proveImpossible() const { return refute({}); }

private:
  void noteFlags(Term term, bool nonZero);
  void drawConclusions();
  Proof refute(llvm::ArrayRef<Term> claims) const;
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
