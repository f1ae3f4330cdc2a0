// Whether some conditions can hold together.
#pragma once

#include "compiler/prove/smt.h"
#include "compiler/prove/z3.h"

#include <map>

namespace bfaot::prove {

enum class Possibility : std::uint8_t { Impossible, Possible, Unknown };

struct Answer {
  Possibility possibility;
  /// Values of the unknowns for which it is possible.
  std::vector<Setting> example = {};
};

/// For the terms of one algebra.
class Solver {
public:
  explicit Solver(Z3& z3) : z3(z3) {}

  /// A condition holds if it is not zero.
  Answer satisfy(llvm::ArrayRef<Term> conditions);

private:
  struct Reply {
    Possibility possibility = Possibility::Unknown;
    std::vector<Value> values = {};
    /// The work that was left when the question was last put.
    std::uint64_t ration = 0;
  };

  const Answer& satisfyGroup(llvm::ArrayRef<Term> conditions);
  Answer ask(llvm::ArrayRef<Term> conditions, Division division);
  Reply run(const std::string& assertions, const std::string& unknowns, Effort& effort);

  Z3& z3;
  /// By the ids of the conditions. The paths through some code have most of theirs in common.
  std::map<std::vector<std::size_t>, Answer> answers;
  /// Programs repeat their loops on other cells, and so do the questions.
  std::unordered_map<std::string, Reply> replies;
};

} // namespace bfaot::prove
