#include "ir/sweep.h"

#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {

std::optional<IndependentSweep> asIndependentSweep(const Loop& loop, Width width) {
  if (loop.body.size() != 2 || !loop.body.front().is<Assign>() || !loop.body.back().is<Move>())
    return std::nullopt;
  const Assign& trip = *loop.body.front().as<Assign>();
  const Offset stride = loop.body.back().as<Move>()->distance;
  if (!llvm::is_contained({1, 2, 3, 4, 6, 8}, std::abs(stride) * width.bytes()) ||
      trip.stores.empty() ||
      trip.stores.back().offset - trip.stores.front().offset >= std::abs(stride))
    return std::nullopt;

  const auto storedEarlier = [&](Offset offset) {
    return llvm::any_of(trip.stores, [&](const Store& store) {
      return (store.offset - offset) % stride == 0 && (store.offset - offset) / stride > 0;
    });
  };
  if (storedEarlier(loop.offset))
    return std::nullopt;
  for (const Store& store : trip.stores)
    for (const Term& term : Terms(store.value).terms)
      if (term.atom.op() != Op::Cell || storedEarlier(term.atom.offset()))
        return std::nullopt;
  return IndependentSweep{trip, stride};
}

} // namespace bfaot::ir
