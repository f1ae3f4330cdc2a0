#include "passes/analysis/facts.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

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

Fact Fact::without(Value value) const {
  if (kind == Kind::OneOf && low != high && allows(value))
    return exactly(value == low ? high : low);
  return value == 0 && !isNonZero() ? nonZero() : *this;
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
  facts.others = {};
  return facts;
}

Fact Facts::at(Offset offset) const {
  const auto entry = std::ranges::lower_bound(entries, pointer + offset, {}, &Entry::position);
  if (entry != entries.end() && entry->position == pointer + offset)
    return entry->fact;
  return unlisted(pointer + offset);
}

Fact Facts::at(const Offsets& cells) const {
  if (cells.only())
    return at(*cells.only());
  return support().meets(cells) ? Fact() : Fact::exactly(0);
}

Lanes Facts::support() const {
  if (others.isAll())
    return others;
  std::vector<Offsets> parts;
  // A listed zero cuts a run in two, and shortens a lane that it ends.
  const auto isZero = [&](Offset position) { return at(position - pointer).isZero(); };
  const auto keep = [&](const Offsets& part) {
    Offset low = part.low();
    Offset high = part.high();
    while (low < high && low != -Offsets::infinity && isZero(low))
      low += part.stride();
    while (low < high && high != Offsets::infinity && isZero(high))
      high -= part.stride();
    if (low < high || !isZero(low))
      parts.emplace_back(low, high, part.stride(), part.phase());
  };
  for (Offsets part : others.parts()) {
    if (part.stride() == 1) {
      for (const Entry& entry : entries) {
        if (!entry.fact.isZero() || entry.position <= part.low() || entry.position >= part.high())
          continue;
        keep({part.low(), entry.position - 1, 1, 0});
        part = {entry.position, part.high(), 1, 0};
      }
    }
    keep(part);
  }
  for (const Entry& entry : entries)
    if (!entry.fact.isZero())
      parts.emplace_back(entry.position);
  return Lanes(std::move(parts)) + -pointer;
}

void Facts::forEachListed(llvm::function_ref<void(Offset, const Fact&)> visit) const {
  for (const Entry& entry : entries)
    visit(entry.position - pointer, entry.fact);
}

void Facts::set(Offset offset, Fact fact) {
  const Offset position = pointer + offset;
  const auto entry = std::ranges::lower_bound(entries, position, {}, &Entry::position);
  const bool present = entry != entries.end() && entry->position == position;
  const bool goesWithoutSaying = fact == unlisted(position);
  if (present && goesWithoutSaying)
    entries.erase(entry);
  else if (present)
    entry->fact = fact;
  else if (!goesWithoutSaying)
    entries.insert(entry, {position, fact});
  if (entries.size() > budgets::knownCells)
    keepNearest(position);
}

void Facts::weaken(const Lanes& cells, const Fact& stored) {
  if (cells.empty())
    return;
  if (!stored.isZero() && !others.isAll())
    others.add(cells + pointer);
  for (Entry& entry : entries)
    if (cells.contains(entry.position - pointer))
      entry.fact = entry.fact.merged(stored);
  std::erase_if(entries,
                [&](const Entry& entry) { return entry.fact == unlisted(entry.position); });
}

void Facts::move(const Offsets& distances) {
  if (distances.only()) {
    move(*distances.only());
    return;
  }
  others = support() + (-distances + pointer);
  entries.clear();
}

void Facts::keepNearest(Offset position) {
  std::vector<Offsets> dropped;
  const auto drop = [&](const Entry& entry) {
    if (!entry.fact.isZero())
      dropped.emplace_back(entry.position);
    return true;
  };
  std::erase_if(entries, [&](const Entry& entry) { return entry.fact.isUnknown() && drop(entry); });
  llvm::ArrayRef<Entry> kept = entries;
  while (kept.size() > budgets::knownCells * 3 / 4) {
    const bool firstIsFarther = position - kept.front().position > kept.back().position - position;
    drop(firstIsFarther ? kept.front() : kept.back());
    kept = firstIsFarther ? kept.drop_front() : kept.drop_back();
  }
  entries = kept.vec();
  others.add(dropped);
}

bool Facts::merge(const Facts& other) {
  const Offset apart = pointer - other.pointer;
  Facts both;
  both.pointer = pointer;
  both.others = others;
  bool isLess = !others.isAll() && both.others.add(other.others + apart);
  both.entries.reserve(entries.size());
  constexpr Offset pastAll = std::numeric_limits<Offset>::max();
  auto mine = entries.begin();
  auto theirs = other.entries.begin();
  while (mine != entries.end() || theirs != other.entries.end()) {
    const Offset myPosition = mine != entries.end() ? mine->position : pastAll;
    const Offset theirPosition = theirs != other.entries.end() ? theirs->position + apart : pastAll;
    const Offset position = std::min(myPosition, theirPosition);
    const Fact first = position == myPosition ? (mine++)->fact : unlisted(position);
    const Fact second =
        position == theirPosition ? (theirs++)->fact : other.unlisted(position - apart);
    const Fact fact = first == second ? first : first.merged(second);
    isLess = isLess || fact != first;
    if (!(fact.isUnknown() || fact.isZero()) || fact != both.unlisted(position))
      both.entries.push_back({position, fact});
  }
  if (both.entries.size() > budgets::knownCells)
    both.keepNearest(pointer);
  *this = std::move(both);
  return isLess;
}

bool Facts::widen(const Facts& other, const Offsets& drift, Stretch kept) {
  if (others.isAll())
    return merge(other);
  std::vector<Offsets> fresh;
  const Lanes moved = other.others + (pointer - other.pointer);
  llvm::copy_if(moved.parts(), std::back_inserter(fresh),
                [&](const Offsets& part) { return !others.covers(part); });
  other.forEachListed([&](Offset offset, const Fact& fact) {
    if (!fact.isZero() && !kept.contains(offset) && at(offset).isZero())
      fresh.emplace_back(pointer + offset);
  });
  Facts wider = other;
  wider.others.add(Lanes(std::move(fresh)) + (-drift + (other.pointer - pointer)));
  if (kept.high - kept.low < static_cast<Offset>(budgets::knownCells / 2))
    for (Offset offset = kept.low; offset <= kept.high; ++offset)
      wider.set(offset, other.at(offset));
  return merge(wider);
}

Expr Facts::simplify(const Expr& expr) const {
  if (entries.empty() && others.isAll())
    return expr;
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
  } else if (const auto [base, addend] = splitConstant(condition); base.op() == Op::Cell) {
    const Value value = condition.width().wrap(-addend);
    set(base.offset(), nonZero ? at(base.offset()).without(value) : Fact::exactly(value));
  }
}

} // namespace bfaot::passes
