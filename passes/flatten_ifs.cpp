// flatten-ifs: an `if` around a little arithmetic becomes arithmetic, with no branch to mispredict.
//
// Each cell gets `condition ? then : otherwise`, which is what the `if` means at any width. Every
// operator is total, and the runtime's margin makes it safe to touch the cells of either arm.
#include "passes/analysis/summary.h"
#include "passes/rewriting.h"

#include "ir/substitute.h"

#include <unordered_set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// In operations. A branch that is well predicted is cheaper than doing more than this every time.
constexpr std::size_t mostWork = 12;

bool isCheap(const Summary& summary) {
  std::unordered_set<Expr> operations;
  bool divides = false;
  for (const auto& [offset, value] : summary.changes())
    forEachNode(value, [&](const Expr& node) {
      divides = divides || node.op() == Op::Divide || node.op() == Op::Remainder;
      if (!node.operands().empty())
        operations.insert(node);
    });
  return !divides && summary.changes().size() + operations.size() <= mostWork;
}

bool isStraightLine(const Block& arm) {
  return arm.size() <= 3 && std::ranges::all_of(arm, &Stmt::is<Assign>);
}

} // namespace

void flattenIfs(Program& program, Context& context) {
  replaceStatements(program.body, [&](Stmt& stmt) -> std::optional<Block> {
    const auto* branch = stmt.as<If>();
    if (branch == nullptr || branch->guarded || !isStraightLine(branch->then) ||
        !isStraightLine(branch->otherwise))
      return std::nullopt;
    const std::optional<Summary> summary = summarize(stmt, program.machine.width);
    if (!summary || !isCheap(*summary))
      return std::nullopt;
    context.countRewrite();
    return summary->changes().empty() ? Block() : blockOf(Stmt{summary->toAssign(), stmt.span});
  });
}

} // namespace bfaot::passes
