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
constexpr std::size_t heaviestThen = 400;
constexpr std::size_t longestTest = 4;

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

/// The else of an `if` that stays: the branch before has settled its flag, so it is no gamble.
bool isElseOf(const Stmt& before, const If& branch) {
  bool lowersFlag = false;
  if (before.is<If>() && !before.as<If>()->guarded && branch.condition.op() == Op::Cell &&
      weight(before, heaviestThen) <= heaviestThen && shiftOf(before) == 0)
    forEachStmt(before, [&](const Stmt& stmt) {
      if (const auto* assign = stmt.as<Assign>())
        lowersFlag = lowersFlag || llvm::any_of(assign->stores, [&](const Store& store) {
                       return branch.condition.isCell(store.offset) && store.value.is(0);
                     });
    });
  return lowersFlag;
}

/// Of the blocks of a main loop only one runs, and the processor learns their order.
bool isCaseOf(Offset counter, llvm::ArrayRef<Stmt> before, const If& branch, Width width) {
  const auto computes = [](const Stmt& stmt) {
    return stmt.is<Assign>() && llvm::any_of(stmt.as<Assign>()->stores, [](const Store& store) {
             return !store.value.isConstant();
           });
  };
  const auto last =
      std::find_if_not(before.rbegin(), before.rend(), std::mem_fn(&Stmt::is<Assign>));
  const std::optional<Summary> test =
      llvm::any_of(branch.then, computes)
          ? summarize(before.take_back(std::min<std::size_t>(last - before.rbegin(), longestTest)),
                      width)
          : std::nullopt;
  if (!test)
    return false;
  const Expr runs = test->after(branch.condition);
  bool matches = false;
  forEachNode(runs, [&](const Expr& node) {
    matches = matches || ((node.op() == Op::IsZero || node.op() == Op::Select) &&
                          node.operand(0).op() == Op::Sum && mentions(node.operand(0), counter) &&
                          assume(runs, node.operand(0), true).is(0));
  });
  return matches;
}

/// `around` is the loop whose trip the block is.
void flattenIn(Block& block, const Loop* around, std::size_t limit, Width width, Context& context) {
  const auto counts = [&](const Stmt& stmt) {
    return stmt.is<Assign>() && llvm::any_of(stmt.as<Assign>()->stores, [&](const Store& store) {
             return store.offset == around->offset && addedConstant(store);
           });
  };
  const bool isMainLoop = around != nullptr && llvm::none_of(block, counts);
  for (Stmt& stmt : block) {
    std::size_t innerLimit = limit;
    if (const auto* loop = stmt.as<Loop>())
      innerLimit = walksOverData(*loop) ? mostWorkInSweep : mostWork;
    forEachBlock(
        stmt, [&](Block& inner) { flattenIn(inner, stmt.as<Loop>(), innerLimit, width, context); });
    if (const auto* branch = stmt.as<If>(); branch != nullptr && &stmt != block.data())
      if (const llvm::ArrayRef<Stmt> before(block.data(), &stmt);
          isElseOf(before.back(), *branch) ||
          (isMainLoop && isCaseOf(around->offset, before, *branch, width)))
        continue;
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
  flattenIn(program.body, nullptr, mostWork, program.machine.width, context);
}

} // namespace bfaot::passes
