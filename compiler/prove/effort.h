// Rations the checker's work by a count, so that a verdict never depends on the clock.
#pragma once

#include <algorithm>
#include <cstdint>

namespace bfaot::prove {

/// A unit is about one operation on a monomial.
struct WorkBudget {
  std::uint64_t perProof = 100'000'000;
  /// For all proofs that fail. As it runs out, each proof gets less.
  std::uint64_t wasted = 600'000'000;
};

class Effort {
public:
  explicit Effort(WorkBudget budget) : budget(budget) {}

  void charge(std::uint64_t work) { spent += work; }
  /// For the proof under way.
  std::uint64_t left() const { return limit - std::min(limit, spent); }

  /// Gives a proof its ration. Proofs within it share that.
  template <class Prove> auto ration(Prove prove) {
    if (limit != unlimited)
      return prove();
    const std::uint64_t start = spent;
    limit = start + std::clamp(budget.wasted / 6, budget.perProof / 500, budget.perProof);
    auto proof = prove();
    limit = unlimited;
    if (!proof)
      budget.wasted -= std::min(budget.wasted, spent - start);
    return proof;
  }

private:
  static constexpr std::uint64_t unlimited = UINT64_MAX;

  WorkBudget budget;
  std::uint64_t spent = 0;
  std::uint64_t limit = unlimited;
};

} // namespace bfaot::prove
