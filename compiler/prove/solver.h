// Whether some conditions can hold together.
#pragma once

#include "compiler/prove/term.h"
#include "compiler/prove/z3.h"

namespace bfaot::prove {

/// In units of Z3's `rlimit`, which counts work and not time.
struct SolverBudget {
  std::uint64_t perQuestion = 3'000'000;
  /// Once questions that got no answer have used this up, the rest get a hundredth each.
  std::uint64_t wasted = 24'000'000;
};

enum class Possibility : std::uint8_t { Impossible, Possible, Unknown };

struct Answer {
  Possibility possibility;
  /// Values of the unknowns for which it is possible.
  std::vector<Setting> example = {};
};

class Solver {
public:
  Solver(std::unique_ptr<Z3> z3, SolverBudget budget) : z3(std::move(z3)), budget(budget) {}

  /// A condition holds if it is not zero.
  Answer satisfy(llvm::ArrayRef<Term> conditions);

private:
  struct Reply {
    Possibility possibility;
    std::vector<Value> values;
  };

  Answer ask(llvm::ArrayRef<Term> conditions);
  Reply run(const std::string& assertions, const std::string& unknowns);

  std::unique_ptr<Z3> z3;
  SolverBudget budget;
  /// Programs repeat their loops, and so do the questions.
  std::unordered_map<std::string, Reply> replies;
};

} // namespace bfaot::prove
