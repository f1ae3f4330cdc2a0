// What has been assumed on one path through some code, about the tape at its start.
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

inline Proof failure(const char* f = __builtin_FILE(), int l = __builtin_LINE()) {
  if (getenv("PV"))
    fprintf(stderr, "fail %s:%d\n", f, l); // DEBUG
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
  /// Stops concluding from the order of positions which cells are on the tape.
  void forgetEnds() {
    start.forgetEnds();
    open.clear();
  }

  Proof proveZero0(llvm::ArrayRef<Term> terms) const; // DEBUG
  Proof proveZero(llvm::ArrayRef<Term> terms, const char* f = __builtin_FILE(),
                  int l = __builtin_LINE()) const; // DEBUG
  /// That no tape takes this path.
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
