#include "ir/sweep.h"

#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {

bool Sweep::storedEarlier(Offset offset) const {
  return llvm::any_of(trip.stores, [&](const Store& store) {
    return (store.offset - offset) % stride == 0 && (store.offset - offset) / stride > 0;
  });
}

bool Sweep::isIndependent() const {
  if (trip.stores.empty() ||
      trip.stores.back().offset - trip.stores.front().offset >= std::abs(stride))
    return false;
  return llvm::all_of(trip.stores, [&](const Store& store) {
    return llvm::all_of(Terms(store.value).terms, [&](const Term& term) {
      return term.atom.op() == Op::Local ||
             (term.atom.op() == Op::Cell && !storedEarlier(term.atom.offset()));
    });
  });
}

std::optional<Sweep> asSweep(const Block& body) {
  if (body.size() != 2 || !body.front().is<Assign>() || !body.back().is<Move>() ||
      body.back().as<Move>()->distance == 0)
    return std::nullopt;
  return Sweep{*body.front().as<Assign>(), body.back().as<Move>()->distance};
}

std::optional<Sweep> asIndependentSweep(const Loop& loop) {
  const std::optional<Sweep> sweep = asSweep(loop.body);
  return sweep && sweep->isIndependent() && !sweep->storedEarlier(loop.offset) ? sweep
                                                                               : std::nullopt;
}

} // namespace bfaot::ir
