#include "ir/sweep.h"

#include "ir/terms.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::ir {

bool Sweep::storedEarlier(Offset offset) const {
  return llvm::any_of(trip.stores, [&](const Store& store) {
    return (store.offset - offset) % stride == 0 && (store.offset - offset) / stride > 0;
  });
}

namespace {

bool isOfOneRecord(const Expr& value, const Sweep& sweep) {
  return llvm::all_of(Terms(value).terms, [&](const Term& term) {
    if (term.atom.op() == Op::IsZero)
      return isOfOneRecord(term.atom.operand(0), sweep);
    return term.atom.op() == Op::Local ||
           (term.atom.op() == Op::Cell && !sweep.storedEarlier(term.atom.offset()));
  });
}

} // namespace

bool Sweep::isIndependent() const {
  if (trip.stores.empty() ||
      trip.stores.back().offset - trip.stores.front().offset >= std::abs(stride))
    return false;
  return llvm::all_of(trip.stores,
                      [&](const Store& store) { return isOfOneRecord(store.value, *this); }) &&
         llvm::all_of(tallies, [&](const Tally* tally) {
           return tally->times.empty() && isOfOneRecord(tally->amount, *this);
         });
}

std::optional<Sweep> asSweep(const Block& body) {
  Stretch checked;
  llvm::SmallVector<const Tally*> tallies;
  llvm::ArrayRef<Stmt> rest = body;
  for (; rest.size() > 2; rest = rest.drop_front()) {
    if (const auto* check = rest.front().as<Check>())
      checked = checked.with(check->offset);
    else if (const auto* tally = rest.front().as<Tally>())
      tallies.push_back(tally);
    else
      return std::nullopt;
  }
  if (rest.size() != 2 || !rest.front().is<Assign>() || !rest.back().is<Move>() ||
      rest.back().as<Move>()->distance == 0)
    return std::nullopt;
  return Sweep{*rest.front().as<Assign>(), rest.back().as<Move>()->distance, checked,
               std::move(tallies)};
}

std::optional<Sweep> asIndependentSweep(const Loop& loop) {
  const std::optional<Sweep> sweep = asSweep(loop.body);
  return sweep && sweep->isIndependent() && !sweep->storedEarlier(loop.offset) ? sweep
                                                                               : std::nullopt;
}

} // namespace bfaot::ir
