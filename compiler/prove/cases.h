// Follows a run down every path, for every number of trips of its moving loops.
//
// A loop that moves into cells that nothing has used is followed to each of its first few exits.
// All longer runs of it are one case, in which the tape has a gap: any number of records, each of
// which lets the loop go on. Positions count a gap as very long, and no step may use a cell inside
// one. A loop can only cross it whole, by an invariant that is guessed from one trip and proved for
// the record in the middle, which stands for all.
//
// Any other loop is skipped: the cells that it may store to get new unknowns. That says enough if
// two runs skip the same steps, from tapes that agree on what those may use.
#pragma once

#include "compiler/prove/gap.h"

namespace bfaot::prove {

class Cases {
public:
  using Claim = llvm::function_ref<bool(const Case&, const Run&)>;

  /// Loops are followed trip by trip, unless there is a margin: the records around a gap.
  Cases(Futures& futures, Offset margin) : futures(futures), margin(margin) {}

  /// Proves the claim at the end of each path.
  bool forEachEnd(Case at, Run run, Claim claim);
  bool proveSameEnd(const Case& at, const Run& a, const Run& b) const;

  /// Scopes and calls to skip, where others are followed.
  CodeRef skipped;
  /// Code that need not be followed, if a run that has changed nothing has only this left to do.
  CodeRef settled;
  /// A proof has failed in a way that a wider margin may mend.
  bool wasTooNarrow = false;

private:
  /// A moving loop under way.
  struct Sweep {
    Footprint trip;
    /// What had been used before it.
    Lane known;
    Offset trips = 0;
    /// From so many trips on, it is a case with a gap.
    std::optional<Offset> longest = std::nullopt;
    bool* getsThatLong = nullptr;
  };

  bool isSettled(const Run& run) const;
  bool use(Case& at, const Run& run);
  bool forEachOutcome(const Case& at, Term test, llvm::function_ref<bool(Case, bool)> claim);
  bool after(Case at, const Run& run, CodeRef code, Claim claim, Claim otherEnds);
  bool sweep(Case at, const Run& run, Sweep state, Claim claim);
  bool sweepFar(Case at, const Run& run, const Sweep& state, Claim claim);
  bool loop(const Case& at, const Run& run, Claim claim);
  bool skip(Case at, Run run, Claim claim);

  Futures& futures;
  Offset margin;
};

/// Tries the proof with ever wider margins. The path must say nothing of cells yet if `moves`.
bool proveByCases(bool moves, Algebra& algebra,
                  llvm::function_ref<bool(Cases&, const Run& start)> prove);

/// That code with indexed jumps does what code with moving loops does, on every tape.
bool proveIndexed(CodeRef before, CodeRef after, const Path& nothing, Algebra& algebra);

} // namespace bfaot::prove
