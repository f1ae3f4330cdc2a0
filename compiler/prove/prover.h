// Checks a compile, pass by pass. This is all that the driver needs of prove/.
#pragma once

#include "compiler/prove/replay.h"

#include <llvm/ADT/MapVector.h>

namespace bfaot::prove {

struct Score {
  std::size_t proved = 0;
  std::size_t refuted = 0;
  std::size_t undecided = 0;

  Score& operator+=(const Score& more) {
    return *this = {proved + more.proved, refuted + more.refuted, undecided + more.undecided};
  }
  bool operator==(const Score&) const = default;
};

/// A rewrite that was not proved.
struct Finding {
  std::string pass;
  ir::Span span;
  /// Without one, the rewrite is undecided.
  std::optional<Counterexample> counterexample;
};

struct Budget {
  WorkBudget work = {};
  /// How far a pass may have run the program.
  std::uint64_t evalSteps = 0;
  /// Of the interpreter, for all searches for a counterexample.
  std::uint64_t replaySteps = 200'000'000;
};

/// Recurses as deep as the program nests.
class Prover {
public:
  Prover(const ir::Program& original, Z3& z3, Budget budget);

  /// Takes the program as the pass has left it. `rerun` runs that pass on another.
  void check(std::string_view pass, const ir::Program& program,
             llvm::function_ref<void(ir::Program&)> rerun);

  Score total() const;

  /// In the order of their first runs.
  llvm::MapVector<std::string, Score, std::map<std::string, unsigned>> scores;
  std::vector<Finding> findings;

private:
  struct Version {
    Version(const ir::Program& program, Algebra& algebra, Shapes& shapes);

    ir::Program program;
    Steps steps;
    Code body;
    /// The trusted surveys, by whether the facts show that they find only blank records.
    std::size_t promisesKept = 0;
    std::vector<ir::Span> promisesInDoubt;
  };

  void compare(const Version& next, std::size_t oldShapes, Comparison& comparison);

  Budget budget;
  Algebra algebra;
  Shapes shapes;
  Solver solver;
  std::unique_ptr<Version> current;
  /// A pass has changed the header or the number of routines, so later ones cannot be compared.
  bool isBroken = false;
};

} // namespace bfaot::prove
