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
  Stretch checked;
  llvm::ArrayRef<Stmt> rest = body;
  for (; !rest.empty() && rest.front().is<Check>(); rest = rest.drop_front())
    checked = checked.with(rest.front().as<Check>()->offset);
  if (rest.size() != 2 || !rest.front().is<Assign>() || !rest.back().is<Move>() ||
      rest.back().as<Move>()->distance == 0)
    return std::nullopt;
  return Sweep{*rest.front().as<Assign>(), rest.back().as<Move>()->distance, checked};
}

std::optional<Sweep> asIndependentSweep(const Loop& loop) {
  const std::optional<Sweep> sweep = asSweep(loop.body);
  return sweep && sweep->isIndependent() && !sweep->storedEarlier(loop.offset) ? sweep
                                                                               : std::nullopt;
}

} // namespace bfaot::ir
