// flatten-ifs: an `if` around a little arithmetic becomes arithmetic, with no branch to mispredict.
//
// Each cell gets `condition ? then : otherwise`, which is what the `if` means at any width. Every
// operator is total, and the runtime's margin makes it safe to touch the cells of either arm.
#include "ir/movement.h"
#include "ir/substitute.h"
#include "passes/analysis/summary.h"
#include "passes/rewriting.h"

#include <unordered_set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// In operations. A branch that is well predicted is cheaper than doing more than this every time.
/// In a sweep each trip tests fresh data, so its branches are seldom well predicted.
constexpr std::size_t mostWork = 12;
constexpr std::size_t mostWorkInSweep = 24;
constexpr std::size_t heaviestWalk = 60;

bool isCheap(const Summary& summary, std::size_t limit) {
  std::unordered_set<Expr> operations;
  bool divides = false;
  for (const auto& [offset, value] : summary.changes())
    forEachNode(value, [&](const Expr& node) {
      divides = divides || node.op() == Op::Divide || node.op() == Op::Remainder;
      if (!node.operands().empty())
        operations.insert(node);
    });
  return !divides && summary.changes().size() + operations.size() <= limit;
}

bool isStraightLine(const Block& arm) {
  return arm.size() <= 3 && std::ranges::all_of(arm, &Stmt::is<Assign>);
}

std::optional<Summary> flattened(const Stmt& stmt, std::size_t limit, Width width) {
  const auto* branch = stmt.as<If>();
  if (branch == nullptr || branch->guarded || !isStraightLine(branch->then) ||
      !isStraightLine(branch->otherwise))
    return std::nullopt;
  std::optional<Summary> summary = summarize(stmt, width);
  return summary && isCheap(*summary, limit) ? std::move(summary) : std::nullopt;
}

/// A light loop whose usual path moves on, so that each trip tests fresh data.
bool walksOverData(const Loop& loop) {
  const Block* path = &loop.body;
  if (path->size() == 1 && path->front().is<If>() && path->front().as<If>()->guarded)
    path = &path->front().as<If>()->then;
  return weight(*path, heaviestWalk) <= heaviestWalk && shiftOf(*path) != 0;
}

void flattenIn(Block& block, std::size_t limit, Width width, Context& context) {
  for (Stmt& stmt : block) {
    std::size_t innerLimit = limit;
    if (const auto* loop = stmt.as<Loop>())
      innerLimit = walksOverData(*loop) ? mostWorkInSweep : mostWork;
    forEachBlock(stmt, [&](Block& inner) { flattenIn(inner, innerLimit, width, context); });
    if (const std::optional<Summary> summary = flattened(stmt, limit, width)) {
      stmt.node = summary->toAssign();
      context.countRewrite();
    }
  }
  std::erase_if(block, [](const Stmt& stmt) {
    return stmt.is<Assign>() && stmt.as<Assign>()->stores.empty();
  });
}

} // namespace

void flattenIfs(Program& program, Context& context) {
  flattenIn(program.body, mostWork, program.machine.width, context);
}

} // namespace bfaot::passes
