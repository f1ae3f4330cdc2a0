// dead-stores: removes stores that nothing reads, and `if`s that are left empty.
//
// It works backward, and counts a cell as dead only if every path overwrites it or ends the program
// before reading it. No arithmetic is involved, so the width does not matter. Loops always stay,
// since one may be endless.
#include "ir/substitute.h"
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Keeps a bounded number of cells, so that copying takes constant time.
class DeadCells {
public:
  explicit DeadCells(bool all = false) : allButListed(all) {}

  bool contains(Offset offset) const { return listed.contains(pointer + offset) != allButListed; }
  void moveBack(Offset distance) { pointer -= distance; }

  void mark(Offset offset, bool dead) {
    if (dead == allButListed)
      listed.erase(pointer + offset);
    else
      listed.insert(pointer + offset);
    if (listed.size() > budgets::deadCells)
      *this = DeadCells();
  }

  /// Goes from the end of some code to its start.
  void stepBackOver(const Effects& effects) {
    if (!effects.fixed) {
      *this = DeadCells();
      return;
    }
    moveBack(effects.shift);
    for (const auto& [offset, change] : effects.changes)
      if (change.always)
        mark(offset, true);
    for (const Offset offset : effects.reads)
      mark(offset, false);
  }

private:
  std::set<Offset> listed;
  Offset pointer = 0;
  bool allButListed;
};

class Remover {
public:
  Remover(Width width, Context& context) : context(context), effects(width) {}

  void run(Block& block, DeadCells dead) {
    for (Stmt& stmt : llvm::reverse(block)) {
      if (auto* assign = stmt.as<Assign>()) {
        passAssign(*assign, dead);
        continue;
      }
      const Effects whole = effects.of(stmt);
      DeadCells atEndOfBlock = stmt.is<If>() || whole.fixed ? dead : DeadCells();
      // A trip is followed by the rest of the program, or by the loop all over again.
      if (stmt.is<Loop>())
        for (const Offset offset : whole.reads)
          atEndOfBlock.mark(offset, false);
      forEachBlock(stmt, [&](Block& inner) { run(inner, atEndOfBlock); });
      dead.stepBackOver(whole);
    }
    std::erase_if(block, isEmpty);
  }

private:
  void passAssign(Assign& assign, DeadCells& dead) {
    if (std::erase_if(assign.stores, [&](const Store& each) { return dead.contains(each.offset); }))
      context.countRewrite();
    for (const Store& store : assign.stores)
      dead.mark(store.offset, true);
    for (const Store& store : assign.stores)
      forEachCell(store.value, [&](Offset offset) { dead.mark(offset, false); });
  }

  static bool isEmpty(const Stmt& stmt) {
    if (const auto* branch = stmt.as<If>())
      return branch->then.empty() && branch->otherwise.empty();
    return stmt.is<Assign>() && stmt.as<Assign>()->stores.empty();
  }

  Context& context;
  EffectsCache effects;
};

} // namespace

void removeDeadStores(Program& program, Context& context) {
  Remover(program.machine.width, context).run(program.body, DeadCells(true));
}

} // namespace bfaot::passes
