#include "passes/analysis/summary.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Fails at the first statement that has no summary, so that hopeless code costs next to nothing.
bool isPure(llvm::ArrayRef<Stmt> code, std::size_t& weight) {
  return llvm::all_of(code, [&](const Stmt& stmt) {
    weight += ownWeight(stmt);
    if (budgets::weightSummarized.isPassedBy(weight))
      return false;
    if (const auto* branch = stmt.as<If>())
      return isPure(branch->then, weight) && isPure(branch->otherwise, weight);
    return stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Tally>();
  });
}

bool extend(Summary& summary, llvm::ArrayRef<Stmt> code, Offset& pointer) {
  for (const Stmt& stmt : code) {
    if (const auto* assign = stmt.as<Assign>()) {
      summary.apply(*assign, pointer);
    } else if (const auto* tally = stmt.as<Tally>()) {
      summary.apply(*tally, pointer);
    } else if (const auto* move = stmt.as<Move>()) {
      pointer += move->distance;
    } else if (const auto* branch = stmt.as<If>()) {
      const Expr condition = summary.after(shifted(branch->condition, pointer));
      Summary taken = summary;
      Offset takenPointer = pointer;
      if (!extend(taken, branch->then, takenPointer) ||
          !extend(summary, branch->otherwise, pointer) || takenPointer != pointer)
        return false;
      summary = Summary::choose(condition, taken, summary);
    }
    if (summary.unwieldy())
      return false;
  }
  return true;
}

} // namespace

bool Summary::changesAnyCellOf(const Expr& expr) const {
  return anyCell(expr, [&](Offset offset) { return changed.contains(offset); });
}

bool Summary::reads(Offset offset) const {
  return llvm::any_of(changed, [&](const auto& change) { return mentions(change.second, offset); });
}

Expr Summary::valueOf(Offset offset) const {
  const auto found = changed.find(offset);
  return found == changed.end() ? cell(cellWidth, offset) : found->second;
}

Expr Summary::deltaOf(Offset offset) const {
  return valueOf(offset) - cell(cellWidth, offset);
}

Expr Summary::after(const Expr& expr) const {
  if (changed.empty())
    return expr;
  return substitute(expr, [&](Offset offset) {
    const auto found = changed.find(offset);
    return found == changed.end() ? std::nullopt : std::optional(found->second);
  });
}

void Summary::set(Offset offset, Expr value) {
  if (value.isCell(offset))
    changed.erase(offset);
  else
    changed.insert_or_assign(offset, std::move(value));
}

void Summary::apply(const Assign& assign, Offset pointer) {
  llvm::SmallVector<Expr> values;
  for (const Store& store : assign.stores)
    values.push_back(after(shifted(store.value, pointer)));
  for (const auto& [store, value] : llvm::zip(assign.stores, values))
    set(pointer + store.offset, std::move(value));
}

void Summary::apply(const Tally& tally, Offset pointer) {
  tallies.add(transformed(tally, [&](const Expr& each) { return after(shifted(each, pointer)); }));
}

void Summary::apply(const Summary& next) {
  for (const Tally& tally : next.tallies.all())
    apply(tally);
  apply(next.toAssign());
}

void Summary::transform(llvm::function_ref<Expr(const Expr&)> change) {
  tallies.transform(change);
  for (auto& [offset, value] : changed)
    value = change(value);
  std::erase_if(changed, [](const auto& entry) { return entry.second.isCell(entry.first); });
}

bool Summary::unwieldy() const {
  return tallies.unwieldy() || llvm::any_of(changed, [](const auto& change) {
           return budgets::valueSize.isPassedBy(change.second.size());
         });
}

Assign Summary::toAssign() const {
  Assign assign;
  assign.stores.reserve(changed.size());
  for (const auto& [offset, value] : changed)
    assign.stores.push_back({offset, value});
  return assign;
}

Block Summary::toCode(Span span) const {
  Block code = tallies.toCode(span);
  appendAssign(code, toAssign(), span);
  return code;
}

Summary Summary::choose(const Expr& condition, const Summary& ifNonZero, const Summary& ifZero) {
  Summary result(condition.width());
  result.tallies = Tallies::choose(condition, ifNonZero.tallies, ifZero.tallies);
  for (const auto& [offset, value] : ifNonZero.changed)
    result.set(offset, select(condition, value, ifZero.valueOf(offset)));
  for (const auto& [offset, value] : ifZero.changed)
    if (!ifNonZero.changed.contains(offset))
      result.set(offset, select(condition, ifNonZero.valueOf(offset), value));
  return result;
}

std::optional<Summary> summarize(llvm::ArrayRef<Stmt> code, Width width) {
  std::size_t weight = 0;
  Summary summary(width);
  Offset pointer = 0;
  if (isPure(code, weight) && extend(summary, code, pointer) && pointer == 0)
    return summary;
  return std::nullopt;
}

} // namespace bfaot::passes
