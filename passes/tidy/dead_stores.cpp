// dead-stores: removes stores that nothing reads, code after a jump, and `if`s that are left empty.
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
    if (!effects.shift.only() || effects.shiftAtJumps) {
      *this = DeadCells();
      return;
    }
    moveBack(*effects.shift.only());
    for (const auto& [offset, change] : effects.changes)
      if (change.always)
        mark(offset, true);
    markRead(effects);
  }

  void markRead(const Effects& effects) {
    if (allButListed && !effects.lanesRead.empty())
      *this = DeadCells();
    else if (!effects.lanesRead.empty())
      std::erase_if(listed, [&](Offset at) { return effects.lanesRead.contains(at - pointer); });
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
  Remover(Width width, Context& context) : context(context), effects(width, context.routines) {}

  /// Returns the cells that are dead at the start.
  DeadCells run(Block& block, DeadCells dead) {
    if (const auto jump = std::ranges::find_if(block, &Stmt::is<Jump>);
        jump != block.end() && jump + 1 != block.end()) {
      block.erase(jump + 1, block.end());
      context.countRewrite();
    }
    for (Stmt& stmt : llvm::reverse(block)) {
      if (auto* assign = stmt.as<Assign>()) {
        passAssign(*assign, dead);
      } else if (auto* place = stmt.as<Place>()) {
        dead = run(place->body, std::move(dead));
      } else if (auto* let = stmt.as<Let>()) {
        dead = run(let->body, std::move(dead));
        forEachExpr(stmt, [&](const Expr& value) { markRead(value, dead); });
      } else {
        const Effects whole = effects.of(stmt);
        const bool isBalancedLoop = stmt.is<Loop>() && whole.fixedShift();
        DeadCells atEndOfBlock = stmt.is<If>() || isBalancedLoop ? dead : DeadCells();
        // A trip is followed by the rest of the program, or by the loop all over again.
        if (isBalancedLoop)
          atEndOfBlock.markRead(whole);
        forEachBlock(stmt, [&](Block& inner) { run(inner, atEndOfBlock); });
        dead.stepBackOver(whole);
      }
    }
    std::erase_if(block, isEmpty);
    return dead;
  }

private:
  void passAssign(Assign& assign, DeadCells& dead) {
    if (std::erase_if(assign.stores, [&](const Store& each) { return dead.contains(each.offset); }))
      context.countRewrite();
    for (const Store& store : assign.stores)
      dead.mark(store.offset, true);
    for (const Store& store : assign.stores)
      markRead(store.value, dead);
  }

  static void markRead(const Expr& value, DeadCells& dead) {
    forEachCell(value, [&](Offset offset) { dead.mark(offset, false); });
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
