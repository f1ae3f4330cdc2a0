#include "passes/analysis/facts.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/budgets.h"

#include <algorithm>
#include <limits>

namespace bfaot::passes {

using namespace ir;

Fact Fact::oneOf(Value a, Value b) {
  Fact fact;
  fact.kind = Kind::OneOf;
  fact.low = std::min(a, b);
  fact.high = std::max(a, b);
  return fact;
}

Fact Fact::nonZero() {
  Fact fact;
  fact.kind = Kind::NonZero;
  return fact;
}

std::optional<Value> Fact::constant() const {
  return kind == Kind::OneOf && low == high ? std::optional(low) : std::nullopt;
}

Fact Fact::givenNonZero() const {
  if (isNonZero())
    return *this;
  return kind == Kind::OneOf && high != 0 ? exactly(high) : nonZero();
}

Fact Fact::scaled(Width width, Value factor, Value addend) const {
  if (kind == Kind::OneOf)
    return oneOf(width.wrap((low * factor) + addend), width.wrap((high * factor) + addend));
  return factor % 2 == 1 && width.wrap(addend) == 0 ? *this : Fact();
}

Fact Fact::merged(const Fact& other) const {
  if (kind == Kind::OneOf && other.kind == Kind::OneOf) {
    const Fact outer = oneOf(std::min(low, other.low), std::max(high, other.high));
    const auto covered = [&](Value value) { return value == outer.low || value == outer.high; };
    if (covered(low) && covered(high) && covered(other.low) && covered(other.high))
      return outer;
  }
  return isNonZero() && other.isNonZero() ? nonZero() : Fact();
}

Facts Facts::allZero() {
  Facts facts;
  facts.othersAreZero = true;
  return facts;
}

Fact Facts::at(Offset offset) const {
  const auto entry = std::ranges::lower_bound(entries, pointer + offset, {}, &Entry::position);
  if (entry != entries.end() && entry->position == pointer + offset)
    return entry->fact;
  return unlisted();
}

void Facts::set(Offset offset, Fact fact) {
  const Offset position = pointer + offset;
  const auto entry = std::ranges::lower_bound(entries, position, {}, &Entry::position);
  const bool present = entry != entries.end() && entry->position == position;
  const bool goesWithoutSaying = fact == unlisted();
  if (present && goesWithoutSaying)
    entries.erase(entry);
  else if (present)
    entry->fact = fact;
  else if (!goesWithoutSaying)
    entries.insert(entry, {position, fact});
  if (entries.size() > budgets::knownCells)
    keepNearest(position);
}

void Facts::apply(const Assign& assign) {
  llvm::SmallVector<Fact> results;
  for (const Store& store : assign.stores)
    results.push_back(about(store.value));
  for (std::size_t i = 0; i < results.size(); ++i)
    set(assign.stores[i].offset, results[i]);
}

void Facts::keepNearest(Offset position) {
  othersAreZero = false;
  std::erase_if(entries, [](const Entry& entry) { return entry.fact.isUnknown(); });
  llvm::ArrayRef<Entry> kept = entries;
  while (kept.size() > budgets::knownCells * 3 / 4) {
    const bool firstIsFarther = position - kept.front().position > kept.back().position - position;
    kept = firstIsFarther ? kept.drop_front() : kept.drop_back();
  }
  entries = kept.vec();
}

void Facts::merge(const Facts& other) {
  Facts both;
  both.othersAreZero = othersAreZero && other.othersAreZero;
  both.entries.reserve(entries.size());
  constexpr Offset pastAll = std::numeric_limits<Offset>::max();
  auto mine = entries.begin();
  auto theirs = other.entries.begin();
  while (mine != entries.end() || theirs != other.entries.end()) {
    const Offset myOffset = mine != entries.end() ? mine->position - pointer : pastAll;
    const Offset theirOffset =
        theirs != other.entries.end() ? theirs->position - other.pointer : pastAll;
    const Offset offset = std::min(myOffset, theirOffset);
    const Fact first = offset == myOffset ? (mine++)->fact : unlisted();
    const Fact fact = first.merged(offset == theirOffset ? (theirs++)->fact : other.unlisted());
    if (fact != both.unlisted())
      both.entries.push_back({offset, fact});
  }
  if (both.entries.size() > budgets::knownCells)
    both.keepNearest(0);
  *this = std::move(both);
}

Expr Facts::simplify(const Expr& expr) const {
  return rewrite(expr, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() == Op::Cell)
      if (const std::optional<Value> value = at(node.offset()).constant())
        return constant(expr.width(), *value);
    if (node.op() == Op::IsZero && about(node.operand(0)).isNonZero())
      return constant(expr.width(), 0);
    if (node.op() == Op::Select && about(node.operand(0)).isNonZero())
      return simplify(node.operand(1));
    return std::nullopt;
  });
}

Fact Facts::about(const Expr& expr) const {
  if (expr.isConstant())
    return Fact::exactly(expr.number());
  if (expr.op() == Op::Cell)
    return at(expr.offset());
  if (expr.op() == Op::Sum && expr.operands().size() == 1)
    return about(expr.operand(0)).scaled(expr.width(), expr.numbers().front(), expr.number());
  if (expr.upperBound() <= 1)
    return Fact::oneOf(0, 1);
  if (expr.op() == Op::Select)
    return about(expr.operand(1)).merged(about(expr.operand(2)));
  return {};
}

void Facts::learn(const Expr& condition, bool nonZero) {
  if (condition.op() == Op::IsZero) {
    learn(condition.operand(0), !nonZero);
  } else if (condition.op() == Op::Product && nonZero) {
    for (const Expr& factor : condition.operands())
      learn(factor, true);
  } else if (condition.op() == Op::Cell && nonZero) {
    set(condition.offset(), at(condition.offset()).givenNonZero());
  } else if (const auto [base, addend] = splitConstant(condition);
             base.op() == Op::Cell && !nonZero) {
    set(base.offset(), Fact::exactly(condition.width().wrap(-addend)));
  }
}

} // namespace bfaot::passes
