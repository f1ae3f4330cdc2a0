#include "compiler/prove/induction.h"

#include "compiler/prove/lockstep.h"
#include "compiler/prove/rank.h"
#include "compiler/prove/run.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t fuel = 20'000;

bool onlyChangedCells(const Run& run) {
  return run.ending == Ending::Finished && run.pointer == 0 && run.trace.empty();
}

} // namespace

/// If the form does nothing where the test fails, and elsewhere does the same with a trip before it
/// as without, then it agrees with the loop wherever that ends, by induction on the trips.
Proof Induction::proveClosedForm(CodeRef form) {
  if (isIntricate(form) || jumpsOut(form) || jumpsOut(trip))
    return failure();
  const Proof unrolled =
      proveInLockstep(steps.branch(test, concat({trip, form})), form, facts, algebra, solver);
  return unrolled ? proveEndsWhereFormDoes(form) : unrolled;
}

/// A trip does not change whether the form ends. So it is enough that a rank falls where it does.
Proof Induction::proveEndsWhereFormDoes(CodeRef form) {
  Futures futures(fuel);
  const Run start(nullptr, algebra, futures);
  Path entered(facts, solver);
  entered.assume(test, true);
  std::vector<Descent> descents;
  const Proof followed =
      forEachEnd(entered, start.then(form), futures, [&](const Path& path, const Run& solved) {
        if (!solved.trace.empty())
          return path.proveImpossible();
        if (solved.ending == Ending::Endless)
          return Proof();
        return forEachEnd(path, start.then(trip), futures, [&](const Path& way, const Run& once) {
          if (once.ending == Ending::Finished)
            descents.push_back({way, {{0, {test, once.valueOf(test)}}}});
          return Proof();
        });
      });
  return followed ? proveFinite(descents) : followed;
}

/// With the form as `lead; loop; tail`: a trip and then `lead` must come to the same as `lead` and
/// then a trip of the new loop. So the two loops make as many trips as each other, or both go on
/// for ever. Exit 0 stands for going on with the new loop.
Proof Induction::proveRestated(CodeRef form) {
  const CodeRef lead = form.take_while([](const Step* step) { return step->kind == Kind::Assign; });
  if (lead.size() == form.size() || form[lead.size()]->kind != Kind::While)
    return failure();
  const Step& restated = *form[lead.size()];
  const CodeRef tail = form.drop_front(lead.size() + 1);
  if (jumpsOut(form) || jumpsOut(trip))
    return failure();

  const Step* rest = steps.branch(restated.condition(), steps.exit(0), tail);
  const Step* firstTrip =
      steps.branch(restated.condition(), concat({restated.blocks[0], rest}), steps.exit(1));
  return proveInLockstep(steps.branch(test, concat({trip, lead, rest})),
                         steps.branch(test, concat({lead, firstTrip}), concat({lead, rest})), facts,
                         algebra, solver);
}

/// One that takes whole cycles, as division does, is proved with the last one as part of the cycle.
Proof Induction::proveShortcuts(CodeRef shortcuts) {
  if (isIntricate(shortcuts))
    return failure();
  // The first runs only where the test holds.
  Code all = shortcuts;
  all.front() = steps.branch(test, all.front());
  if (Proof last = proveShortcut(*all.back(), {}); !last)
    return last;
  for (const Step* shortcut : CodeRef(all).drop_back())
    if (!proveShortcut(*shortcut, {}))
      if (Proof cycles = proveShortcut(*shortcut, all.back()); !cycles)
        return cycles;
  return {};
}

/// Wherever the shortcut changes the tape, the loop goes on after `lead`, which is known to stand
/// for trips. After one more trip the shortcut must lead to the same tape, which must be nearer.
Proof Induction::proveShortcut(const Step& shortcut, CodeRef lead) {
  Futures futures(fuel);
  const Run start(nullptr, algebra, futures);
  const Code trips = concat({lead, steps.branch(test, trip, steps.exit(0))});
  std::vector<Descent> descents;

  const auto leadsTo = [&](const Run& goal, const Path& path, const Run& later) {
    if (!onlyChangedCells(later))
      return path.proveImpossible();
    return forEachEnd(path, later.then(&shortcut), futures, [&](const Path& way, const Run& end) {
      Descent& descent = descents.emplace_back(Descent{way, {}});
      for (const auto& [position, value] : goal.stored)
        descent.measures.try_emplace(position, value - start.at(position),
                                     value - later.at(position));
      return onlyChangedCells(end) ? way.proveZero(differences(goal, end)) : way.proveImpossible();
    });
  };
  const Proof followed =
      forEachEnd({facts, solver}, start.then(&shortcut), futures, [&](Path path, const Run& goal) {
        if (!onlyChangedCells(goal))
          return path.proveImpossible();
        path.assume(sameTapes(start, goal), false);
        if (path.proveImpossible())
          return Proof();
        return forEachEnd(
            std::move(path), start.then(trips), futures,
            [&](const Path& way, const Run& later) { return leadsTo(goal, way, later); });
      });
  return followed ? proveFinite(descents) : followed;
}

} // namespace bfaot::prove
