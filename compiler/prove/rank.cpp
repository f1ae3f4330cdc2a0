#include "compiler/prove/rank.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>

namespace bfaot::prove {

/// If a measure changes by a constant, the rank is the multiple that falls by the least.
Proof proveFinite(llvm::ArrayRef<Descent> descents) {
  if (descents.empty())
    return {};
  Proof proof = failure();
  // A question about a product may use up the budget, so the plainest measures come first.
  std::vector<std::pair<Offset, std::pair<Term, Term>>> measures(descents.front().measures.begin(),
                                                                 descents.front().measures.end());
  std::ranges::sort(measures, {}, [](const auto& each) {
    return std::pair(each.second.first.degree(), each.first);
  });
  for (const auto& [offset, first] : measures) {
    const ir::Width width = first.first.algebra().width;
    const Value fall =
        descents.front().path.simplify(first.first - first.second).constant().value_or(0);
    std::vector<Value> factors = {1, ~Value{0}};
    if (fall != 0)
      factors = {width.inverse(width.toSigned(fall) >> std::countr_zero(fall))};
    for (const Value factor : factors) {
      const auto falls = [&, at = offset](const Descent& descent) {
        const auto found = descent.measures.find(at);
        if (found == descent.measures.end())
          return false;
        const auto& [before, after] = found->second;
        proof = descent.path.proveZero(isZero(less(after * factor, before * factor)));
        return static_cast<bool>(proof);
      };
      if (llvm::all_of(descents, falls))
        return {};
    }
  }
  return proof ? failure() : proof;
}

} // namespace bfaot::prove
