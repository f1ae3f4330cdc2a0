#include "passes/analysis/ranges.h"

#include "ir/build.h"
#include "ir/stepper.h"
#include "ir/substitute.h"
#include "ir/terms.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Programs step a little to the left of where they start.
constexpr Offset firstPosition = -32;
/// A table has an entry for each combination.
constexpr std::size_t mostBitsInTable = 6;

std::map<Offset, bool> cellsOf(llvm::ArrayRef<Stmt> code) {
  std::map<Offset, bool> isOnlyAddedTo;
  const auto use = [&](Offset offset) { isOnlyAddedTo[offset] = false; };
  forEachStmt(code, [&](const Stmt& stmt) {
    if (!stmt.is<Assign>()) {
      forEachOffset(stmt, use);
      forEachExpr(stmt, [&](const Expr& value) { forEachCell(value, use); });
      return;
    }
    for (const auto& [offset, value] : stmt.as<Assign>()->stores) {
      isOnlyAddedTo.try_emplace(offset, true);
      forEachCell(value - cell(value.width(), offset), use);
    }
  });
  return isOnlyAddedTo;
}

/// The cells at the end of each run, in which the first input changes fastest.
std::optional<std::map<Offset, std::vector<Value>>> runOnAll(llvm::ArrayRef<Stmt> code,
                                                             const std::map<Offset, Range>& inputs,
                                                             std::size_t runs, Width width) {
  Program program;
  program.machine.width = width;
  program.body = blockOf(Stmt{Assign{}});
  llvm::append_range(program.body, code);
  std::map<Offset, std::vector<Value>> results;
  for (std::size_t run = 0; run < runs; ++run) {
    std::vector<Store>& stores = program.body.front().as<Assign>()->stores;
    stores.clear();
    std::size_t rest = run;
    for (const auto& [offset, range] : inputs) {
      stores.push_back({offset, constant(width, range.low + (rest % range.count()))});
      rest /= range.count();
    }
    Stepper stepper(program, "");
    Stepper::Status status = Stepper::Status::Running;
    while (status == Stepper::Status::Running && stepper.steps() < budgets::stepsEnumerated)
      status = stepper.step();
    if (status != Stepper::Status::Finished)
      return std::nullopt;
    for (const auto& [offset, range] : inputs)
      results[offset].push_back(stepper.cells()[offset - stepper.firstCell()]);
  }
  return results;
}

} // namespace

Range Range::between(std::int64_t low, std::int64_t high, Width width) {
  if (low == high)
    low = high = width.toSigned(width.wrap(low));
  const auto most = static_cast<std::int64_t>(std::min<Value>(width.max() / 2, INT16_MAX - 1));
  if (low < -most - 1 || high > most)
    return unknown();
  return {static_cast<std::int16_t>(low), static_cast<std::int16_t>(high)};
}

bool RangeTape::holds(Offset position) {
  return position >= firstPosition && position < budgets::cellsInLayout;
}

Range RangeTape::at(Offset position) const {
  if (!holds(position))
    return Range::unknown();
  return position - firstPosition < std::ssize(cells) ? cells[position - firstPosition] : Range();
}

void RangeTape::set(Offset position, Range range) {
  if (!holds(position))
    return;
  cells.resize(std::max<std::size_t>(cells.size(), position - firstPosition + 1));
  cells[position - firstPosition] = range;
}

Range RangeTape::rangeOf(const Expr& value) const {
  if (value.isConstant())
    return Range::of(value.number(), width);
  if (value.op() == Op::Cell)
    return at(value.offset());
  if (value.op() == Op::IsZero && !rangeOf(value.operand(0)).mayBeZero())
    return {};
  if (value.op() == Op::Select)
    return rangeOf(value.operand(1)).joined(rangeOf(value.operand(2)));
  if (value.op() != Op::Sum)
    return value.upperBound() < INT16_MAX
               ? Range::between(0, static_cast<std::int64_t>(value.upperBound()), width)
               : Range::unknown();
  Range sum = Range::of(value.number(), width);
  for (const auto& [term, number] : llvm::zip(value.operands(), value.numbers())) {
    const Range range = rangeOf(term);
    const Range factor = Range::of(number, width);
    if (llvm::is_contained({sum, range, factor}, Range::unknown()))
      return Range::unknown();
    const auto [low, high] = std::minmax({range.low * factor.low, range.high * factor.low});
    sum = Range::between(sum.low + low, sum.high + high, width);
  }
  return sum;
}

Expr RangeTape::simplify(const Expr& value) const {
  return substitute(value, [&](Offset position) {
    const Range range = at(position);
    return range.isConstant() ? std::optional(constant(width, range.low)) : std::nullopt;
  });
}

void RangeTape::learn(const Expr& test, bool nonZero) {
  const auto [base, addend] = splitConstant(test);
  const Range zero = Range::of(width.wrap(-addend), width);
  if (base.op() != Op::Cell || !zero.isConstant())
    return;
  const Range range = at(base.offset());
  if (!nonZero)
    set(base.offset(), zero);
  else if (!range.isConstant() && range != Range::unknown())
    set(base.offset(), Range::between(range.low + (range.low == zero.low ? 1 : 0),
                                      range.high - (range.high == zero.low ? 1 : 0), width));
}

bool RangeTape::merge(const RangeTape& other, bool widens) {
  cells.resize(std::max(cells.size(), other.cells.size()));
  bool hasGrown = false;
  for (const auto& [index, range] : llvm::enumerate(cells)) {
    const Range both = range.joined(index < other.cells.size() ? other.cells[index] : Range());
    if (both == range)
      continue;
    range = widens && both.count() > 2 ? Range::unknown() : both;
    hasGrown = true;
  }
  return hasGrown;
}

const Outcomes* Enumerator::outcomesOf(llvm::ArrayRef<Stmt> code, const RangeTape& tape,
                                       Offset pointer) {
  Known& own = known[{code.data(), code.size()}];
  if (own.cells.empty())
    own.cells = cellsOf(code);
  std::map<Offset, Range> inputs;
  std::vector<std::int16_t> key;
  std::size_t runs = 1;
  for (const auto& [offset, isOnlyAddedTo] : own.cells) {
    const Range range = inputs[offset] = isOnlyAddedTo ? Range() : tape.at(pointer + offset);
    key.insert(key.end(), {range.low, range.high});
    runs *= range.count();
    if (runs > budgets::runsEnumerated)
      return nullptr;
  }
  const auto [entry, isNew] = own.byInputs.try_emplace(std::move(key));
  runsMade += isNew ? runs : 0;
  const auto results = isNew ? runOnAll(code, inputs, runs, width) : std::nullopt;
  if (!results)
    return entry->second ? &*entry->second : nullptr;

  Expr index = constant(width, 0);
  std::size_t combinations = 1;
  for (const auto& [offset, range] : inputs) {
    if (!range.isConstant())
      index = index + ((cell(width, offset) - range.low) * combinations);
    combinations *= range.count();
  }
  std::set<Offset> onlyRead;
  for (const auto& [offset, unused] : inputs)
    onlyRead.insert(offset);
  forEachStmt(code, [&](const Stmt& stmt) {
    if (stmt.is<Assign>())
      forEachOffset(stmt, [&](Offset offset) { onlyRead.erase(offset); });
  });
  Outcomes& outcomes = entry->second.emplace();
  if (runs <= std::min<Value>(1U << mostBitsInTable, width.max()))
    outcomes.table.emplace();
  for (const auto& [offset, values] : *results) {
    const bool isAdded = own.cells.at(offset);
    Range range = Range::of(values.front(), width);
    for (const Value value : values)
      range = range.joined(Range::of(value, width));
    (isAdded ? outcomes.added : outcomes.stored)[offset] = range;
    if (outcomes.table && !onlyRead.contains(offset))
      outcomes.table->stores.push_back(
          {offset, lookup(index, values) + (isAdded ? cell(width, offset) : constant(width, 0))});
  }
  return &outcomes;
}

} // namespace bfaot::passes
