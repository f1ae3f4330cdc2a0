// Whether some conditions can hold together.
#pragma once

#include "compiler/prove/smt.h"
#include "compiler/prove/z3.h"

#include <map>

namespace bfaot::prove {

/// Some cells, by their offset from the pointer.
using Cells = std::map<Offset, Value>;

enum class Possibility : std::uint8_t { Impossible, Possible, Unknown };

struct Answer {
  Possibility possibility;
  /// Values of the unknowns for which it is possible.
  std::vector<Setting> example = {};
};

class Solver {
public:
  Solver(Algebra& algebra, Z3& z3) : algebra(algebra), z3(z3) {}

  /// A condition holds if it is not zero.
  Answer satisfy(llvm::ArrayRef<Term> conditions);

  Algebra& algebra;
  /// The last tape on which a claim did not hold. It need not show a real difference.
  Cells suspect;

private:
  struct Reply {
    Possibility possibility = Possibility::Unknown;
    std::vector<Value> values = {};
    /// The work that was left when the question was last put.
    std::uint64_t ration = 0;
  };

  const Answer& satisfyGroup(llvm::ArrayRef<Term> conditions);
  Answer ask(llvm::ArrayRef<Term> conditions, Division division);
  Reply run(const std::string& assertions, const std::string& unknowns);

  Z3& z3;
  /// By the ids of the conditions. The paths through some code have most of theirs in common.
  std::map<std::vector<std::size_t>, Answer> answers;
  /// Programs repeat their loops on other cells, and so do the questions.
  std::unordered_map<std::string, Reply> replies;
};

} // namespace bfaot::prove
