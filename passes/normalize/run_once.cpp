// run-once: a loop whose body leaves the tested cell zero, such as `[>+<[-]]`, becomes an `if`.
//
// The second test always fails, wherever the pointer is by then and whatever the width.
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

class Finder {
public:
  Finder(Width width, Context& context) : width(width), context(context) {}

  /// Goes from the outside in, as the cache of effects requires.
  void run(Block& block) {
    for (Stmt& stmt : block) {
      auto* loop = stmt.as<Loop>();
      const bool runsOnce = loop != nullptr && endsAfterOneTrip(*loop, stmt.span);
      forEachBlock(stmt, [&](Block& inner) { run(inner); });
      if (runsOnce) {
        context.loopBecame(stmt.span, "an if: the body leaves the tested cell zero");
        stmt = ifStmt(cell(width, loop->offset), std::move(loop->body), stmt.span);
      }
    }
  }

private:
  bool endsAfterOneTrip(const Loop& loop, Span span) {
    const BudgetWatch watch(context, span);
    searched = 0;
    return leavesZero(loop.body, loop.offset, false);
  }

  /// Searches backward for the last statement that decides the cell. `zeroAtStart` tells whether
  /// the cell at the same offset is zero when the block begins.
  bool leavesZero(const Block& block, Offset offset, bool zeroAtStart) {
    const Offset original = offset;
    for (const Stmt& stmt : llvm::reverse(block)) {
      if (budgets::statementsSearched.isPassedBy(++searched))
        return false;
      if (const auto* loop = stmt.as<Loop>(); loop != nullptr && loop->offset == offset)
        return true;
      if (const auto* scan = stmt.as<Scan>())
        return scan->offset == offset && scan->target == 0;

      const Effects effect = effects.of(stmt);
      if (const auto* branch = stmt.as<If>(); branch != nullptr && !effect.fixed)
        return leavesZero(branch->then, offset, false) &&
               leavesZero(branch->otherwise, offset, branch->condition.isCell(offset));
      if (!effect.fixed)
        return false;
      offset += effect.shift;
      if (const auto found = effect.changes.find(offset); found != effect.changes.end()) {
        const Change& change = found->second;
        if (change.kind != Change::Kind::Sets || change.value != 0)
          return false;
        if (change.always)
          return true;
      }
    }
    return zeroAtStart && offset == original;
  }

  Width width;
  Context& context;
  EffectsCache effects{width};
  std::size_t searched = 0;
};

} // namespace

void findRunOnceLoops(Program& program, Context& context) {
  Finder(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
