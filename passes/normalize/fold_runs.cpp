// fold-runs: `++-` becomes one addition and `>><` one move; what cancels goes.
//
// Sound for every width: addition is associative modulo 2^bits, and a move touches nothing.
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

const Store* loneAddition(const Stmt& stmt) {
  const auto* assign = stmt.as<Assign>();
  return assign != nullptr && assign->stores.size() == 1 && addedConstant(assign->stores.front())
             ? &assign->stores.front()
             : nullptr;
}

/// Folds `next` into the last statement of `folded`, if they are of one run.
bool absorb(Block& folded, const Stmt& next) {
  Stmt& last = folded.back();
  bool cancels = false;
  if (last.is<Move>() && next.is<Move>()) {
    cancels = (last.as<Move>()->distance += next.as<Move>()->distance) == 0;
  } else if (const Store* first = loneAddition(last), *second = loneAddition(next);
             first != nullptr && second != nullptr && first->offset == second->offset) {
    Store& store = last.as<Assign>()->stores.front();
    store.value = store.value + *addedConstant(*second);
    cancels = store.value.isCell(store.offset);
  } else {
    return false;
  }
  last.span = join(last.span, next.span);
  if (cancels)
    folded.pop_back();
  return true;
}

} // namespace

void foldRuns(Program& program, Context& context) {
  forEachBlockInsideOut(program.body, [&](Block& block) {
    Block folded;
    folded.reserve(block.size());
    for (Stmt& stmt : block) {
      if (!folded.empty() && absorb(folded, stmt))
        context.countRewrite();
      else
        folded.push_back(std::move(stmt));
    }
    block = std::move(folded);
  });
}

} // namespace bfaot::passes
