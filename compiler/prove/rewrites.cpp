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

bool startsWithDeadLoop(CodeRef code, const Facts& facts) {
  return code.front()->kind == Kind::While &&
         facts.about(code.front()->condition()).constant() == 0;
}

} // namespace

Proof Rewrites::prove(Piece piece, const Facts& facts, llvm::function_ref<bool(Offset)> isDead) {
  return algebra.effort.ration([&] {
    if (!isIntricate(piece.before) || startsWithDeadLoop(piece.before, facts))
      return proveInLockstep(piece.before, piece.after, facts, algebra, solver, isDead);
    Proof general = proveOnEveryTape(piece, facts.nothing());
    return general ? general : proveWithin(piece, facts, isDead);
  });
}

Proof Rewrites::proveShortcut(const Step& loop, const Shortcut& shortcut, const Facts& atTest) {
  return algebra.effort.ration([&] {
    Proof general = Induction(loop, atTest.nothing(), steps, solver).proveShortcut(shortcut);
    return general.status == Proof::Status::Failed && !isIntricate(shortcut.steps)
               ? Induction(loop, atTest, steps, solver).proveShortcut(shortcut)
               : general;
  });
}

Proof Rewrites::proveOnEveryTape(Piece piece, const Facts& nothing) {
  const auto shapeOf = [&](CodeRef code) { return steps.branch(algebra.constant(1), code)->shape; };
  const std::pair key(shapeOf(piece.before), shapeOf(piece.after));
  if (const auto found = proofs.find(key); found != proofs.end())
    return found->second;
  const bool mayIndex = hasRepeat(piece.after) && piece.before.front()->kind == Kind::While &&
                        piece.before.size() > 1;
  const Proof proof =
      mayIndex && proveIndexed(piece.before, piece.after, {nothing, solver}, algebra)
          ? Proof()
          : proveWithin(piece, nothing, {});
  return proofs.emplace(key, proof).first->second;
}

Proof Rewrites::proveWithin(Piece piece, const Facts& facts,
                            llvm::function_ref<bool(Offset)> isDead) {
  Proof inductive = failure();
  if (piece.before.size() == 1 && piece.before.front()->kind == Kind::While &&
      piece.before.front()->size <= largestSolvedLoop) {
    Step loop = *piece.before.front();
    // Such loops do not keep step, and induction has been tried on them.
    if (piece.isPair() && findShortcut(loop, *piece.after.front()))
      return {Proof::Status::TooHard};
    const Facts atTest = Flow(solver).atTest(loop, facts);
    const bool isSolved = !isIntricate(piece.after);
    if (isSolved)
      loop.blocks[0] = withLoopsSolved(loop.blocks[0], facts.nothing());
    Induction induction(loop, atTest, steps, solver);
    if (!isIntricate(loop.blocks[0]))
      inductive =
          isSolved ? induction.proveClosedForm(piece.after) : induction.proveRestated(piece.after);
    if (inductive.status != Proof::Status::Failed)
      return inductive;
  }
  Proof direct = proveInLockstep(piece.before, piece.after, facts, algebra, solver, isDead);
  if (!direct)
    llvm::append_range(direct.suspects, inductive.suspects);
  return direct;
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
