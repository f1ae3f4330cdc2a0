#include "compiler/prove/rewrites.h"

#include "compiler/prove/flow.h"
#include "compiler/prove/induction.h"
#include "compiler/prove/lockstep.h"
#include "compiler/prove/moving_head.h"
#include "compiler/prove/shuttle.h"
#include "compiler/prove/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// No pass solves a larger loop, and asking for a witness copies it.
constexpr std::size_t largestSolvedLoop = 1000;

} // namespace

Proof Rewrites::prove(Piece piece, const Facts& facts) {
  return algebra.effort.ration([&] {
    Proof general = proveOnEveryTape(piece, facts.nothing());
    return general.status == Proof::Status::Failed ? proveWithin(piece, facts) : general;
  });
}

Proof Rewrites::proveShortcuts(const Step& loop, CodeRef shortcuts, const Facts& atTest) {
  return algebra.effort.ration([&] {
    Proof general = Induction(loop, atTest.nothing(), steps, solver).proveShortcuts(shortcuts);
    return general.status == Proof::Status::Failed
               ? Induction(loop, atTest, steps, solver).proveShortcuts(shortcuts)
               : general;
  });
}

Proof Rewrites::proveOnEveryTape(Piece piece, const Facts& nothing) {
  const auto shapeOf = [&](CodeRef code) { return steps.branch(algebra.constant(1), code)->shape; };
  const std::pair key(shapeOf(piece.before), shapeOf(piece.after));
  if (const auto found = proofs.find(key); found != proofs.end())
    return found->second;
  return proofs.emplace(key, proveWithin(piece, nothing)).first->second;
}

Proof Rewrites::proveWithin(Piece piece, const Facts& facts) {
  if (Proof access = proveMovingHead(piece, solver))
    return access;
  Proof inductive = failure();
  if (piece.before.size() == 1 && piece.before.front()->kind == Kind::While &&
      piece.before.front()->size <= largestSolvedLoop) {
    Step loop = *piece.before.front();
    const Facts atTest = Flow().atTest(loop, facts);
    if (const std::optional<Shortcut> shortcut = findShortcut(loop, piece.after)) {
      if (Proof walk = proveWalk(loop, *shortcut, atTest, solver))
        return walk;
      if (isIntricate(shortcut->guarded->blocks[0]))
        return proveShuttle(loop, *shortcut, steps, solver);
    }
    // Such loops do not keep step, and induction has been tried on them.
    if (piece.after.size() == 1 && !shortcutsOf(loop, *piece.after.front()).empty())
      return {Proof::Status::TooHard};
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
  Proof direct = proveInLockstep(piece.before, piece.after, facts, algebra, solver);
  if (!direct)
    llvm::append_range(direct.suspects, inductive.suspects);
  return direct;
}

/// A pass may solve an inner loop and then the outer one, so that no program shows the first step.
Code Rewrites::withLoopsSolved(CodeRef code, const Facts& nothing) {
  Code result;
  for (const Step* step : code) {
    if (step->kind == Kind::If && step->isIntricate) {
      step = steps.branch(step->condition(), withLoopsSolved(step->blocks[0], nothing),
                          withLoopsSolved(step->blocks[1], nothing));
    } else if (step->kind == Kind::While && step->isIntricate && !step->jumpsOut) {
      const Code form = steps.lower(witnesses.emplace_back(witness(*step->source)));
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
