#include "compiler/prove/rewrites.h"

#include "compiler/prove/flow.h"
#include "compiler/prove/lockstep.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// No pass solves a larger loop, and asking for a witness copies it.
constexpr std::size_t largestSolvedLoop = 1000;

bool hasRepeat(CodeRef code) {
  return llvm::any_of(code, [](const Step* step) {
    return step->kind == Kind::Repeat || llvm::any_of(step->blocks, hasRepeat);
  });
}

} // namespace

bool Rewrites::noting(bool proved) {
  if (!proved && !llvm::is_contained(suspects, solver.suspect))
    suspects.push_back(solver.suspect);
  return proved;
}

bool Rewrites::prove(Piece piece, const Facts& facts, llvm::function_ref<bool(Offset)> isDead) {
  return solver.algebra.effort.ration([&] {
    if (!isIntricate(piece.before))
      return noting(proveInLockstep(piece.before, piece.after, facts, solver, isDead));
    return proveOnEveryTape(piece, facts.nothing()) || proveWithin(piece, facts, isDead);
  });
}

bool Rewrites::proveShortcut(const Step& loop, const Shortcut& shortcut, const Facts& nothing) {
  return solver.algebra.effort.ration(
      [&] { return noting(Induction(loop, nothing, steps, solver).proveShortcut(shortcut)); });
}

bool Rewrites::proveOnEveryTape(Piece piece, const Facts& nothing) {
  Algebra& algebra = solver.algebra;
  const auto shapeOf = [&](CodeRef code) { return steps.branch(algebra.constant(1), code)->shape; };
  const std::pair key(shapeOf(piece.before), shapeOf(piece.after));
  if (const auto found = proofs.find(key); found != proofs.end())
    return found->second;
  const bool mayIndex = hasRepeat(piece.after) && piece.before.front()->kind == Kind::While &&
                        piece.before.size() > 1;
  return proofs[key] =
             (mayIndex && proveIndexed(piece.before, piece.after, {nothing, solver}, algebra)) ||
             proveWithin(piece, nothing, {});
}

bool Rewrites::proveWithin(Piece piece, const Facts& facts,
                           llvm::function_ref<bool(Offset)> isDead) {
  if (piece.before.size() == 1 && piece.before.front()->kind == Kind::While &&
      piece.before.front()->size <= largestSolvedLoop) {
    Step loop = *piece.before.front();
    // Such loops do not keep step, and induction has been tried on them.
    if (piece.isPair() && findShortcut(loop, *piece.after.front()))
      return false;
    const Step* only = piece.after.size() == 1 ? piece.after.front() : nullptr;
    if (only != nullptr && only->kind == Kind::If && sameShape(only->blocks[1], piece.before))
      return noting(Induction(loop, facts.nothing(), steps, solver)
                        .proveGuardedForm(only->condition(), only->blocks[0])) ||
             noting(proveInLockstep(piece.before, piece.after, facts, solver, isDead));
    const Facts atTest = Flow().atTest(loop, facts).facts();
    const bool isSolved = !isIntricate(piece.after);
    if (isSolved)
      loop.blocks[0] = withLoopsSolved(loop.blocks[0], facts.nothing());
    Induction induction(loop, atTest, steps, solver);
    if (!isIntricate(loop.blocks[0]) && noting(isSolved ? induction.proveClosedForm(piece.after)
                                                        : induction.proveRestated(piece.after)))
      return true;
    if (isSolved && noting(Induction(loop, facts.nothing(), steps, solver)
                               .proveGuardedForm(solver.algebra.constant(1), piece.after)))
      return true;
  }
  return noting(proveInLockstep(piece.before, piece.after, facts, solver, isDead));
}

/// A pass may solve an inner loop and then the outer one, so that no program shows the first step.
Code Rewrites::withLoopsSolved(CodeRef code, const Facts& nothing) {
  Code result;
  for (const Step* step : code) {
    if (step->kind == Kind::Call) {
      llvm::append_range(result, withLoopsSolved(step->expansion, nothing));
      continue;
    }
    if (step->kind == Kind::If && step->isIntricate) {
      step = steps.branch(step->condition(), withLoopsSolved(step->blocks[0], nothing),
                          withLoopsSolved(step->blocks[1], nothing));
    } else if (step->kind == Kind::While && step->isIntricate && !step->jumpsOut) {
      const Code form = witness(step);
      if (!isIntricate(form) && proveOnEveryTape({step, form}, nothing)) {
        llvm::append_range(result, form);
        continue;
      }
    }
    result.push_back(step);
  }
  return result;
}

} // namespace bfaot::prove
