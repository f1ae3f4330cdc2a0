// offsets: `>+>-<<` becomes `[1] += 1; [2] -= 1`, and the pointer stays where it is.
//
// A move is put off by adding its distance to the offsets that follow, so each statement still
// names the same cell, whatever the width. It is made at last where the paths need to agree: before
// a statement that moves by an unknown amount, and at the end of that statement's blocks.
#include "ir/movement.h"
#include "passes/rewriting.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

class MoveSinker {
public:
  explicit MoveSinker(Context& context) : context(context) {}

  /// Notes which statements wander, and returns the block's move if it is the same on all paths.
  Shift measure(const Block& block) {
    Shift total = 0;
    for (const Stmt& stmt : block) {
      const Shift shift = shiftOf(stmt, [&](const Block& inner) { return measure(inner); });
      if (!shift)
        wandering.insert(&stmt);
      total = total && shift ? std::optional(*total + *shift) : std::nullopt;
    }
    return total;
  }

  /// The source's pointer is `pending` cells from the real one. Returns that distance at the end.
  Offset sink(Block& block, Offset pending, Span& lastMove) {
    // After the first run, most blocks have nothing to add or remove.
    const bool staysWhole =
        llvm::none_of(block, [&](const Stmt& stmt) { return stmt.is<Move>() || wanders(stmt); });
    Block result;
    result.reserve(staysWhole ? 0 : block.size() + 1);
    for (Stmt& stmt : block) {
      if (const auto* move = stmt.as<Move>()) {
        if (pending != 0)
          context.countRewrite();
        pending += move->distance;
        lastMove = stmt.span;
        continue;
      }
      const bool isWandering = !staysWhole && wanders(stmt);
      if (isWandering)
        moveTo(result, pending, -testedOffset(stmt), lastMove);
      if (pending != 0) {
        shiftOwnOffsets(stmt, pending);
        context.countRewrite();
      }
      Offset after = pending;
      forEachBlock(stmt, [&](Block& inner) {
        Span innerMove = stmt.span;
        after = sink(inner, pending, innerMove);
        if (isWandering)
          moveTo(inner, after, pending, innerMove);
      });
      pending = after;
      if (!staysWhole)
        result.push_back(std::move(stmt));
    }
    if (!staysWhole)
      block = std::move(result);
    return pending;
  }

private:
  bool wanders(const Stmt& stmt) const { return !stmt.is<Assign>() && wandering.contains(&stmt); }

  /// A wandering statement reads best with the cell that it tests at [0].
  static Offset testedOffset(const Stmt& stmt) {
    Offset tested = 0;
    if (const auto* loop = stmt.as<Loop>())
      tested = loop->offset;
    else if (const auto* scan = stmt.as<Scan>())
      tested = scan->offset;
    else if (const auto* branch = stmt.as<If>();
             branch != nullptr && branch->condition.op() == Op::Cell)
      tested = branch->condition.offset();
    return tested;
  }

  static void moveTo(Block& block, Offset& pending, Offset wanted, Span span) {
    appendMove(block, pending - wanted, span);
    pending = wanted;
  }

  Context& context;
  llvm::DenseSet<const Stmt*> wandering;
};

} // namespace

void sinkMoves(Program& program, Context& context) {
  MoveSinker sinker(context);
  sinker.measure(program.body);
  Span lastMove;
  sinker.sink(program.body, 0, lastMove);
}

} // namespace bfaot::passes
