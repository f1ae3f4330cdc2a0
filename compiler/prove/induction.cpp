#include "compiler/prove/induction.h"

#include "compiler/prove/lockstep.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>

namespace bfaot::prove {
namespace {

/// Keeps the measures of names apart from those of cells.
constexpr Offset firstName = Lane::endless;

/// One path through a trip, with the values that a rank may be made of as they are before and
/// after.
struct Descent {
  Path path;
  std::map<Offset, std::pair<Term, Term>> measures;
};

/// Finds a multiple of one measure that falls on every path, so that there is no endless descent.
/// If a measure changes by a constant, that is the multiple that falls by the least.
bool proveFinite(llvm::ArrayRef<Descent> descents) {
  const auto falls = [&](Offset which, Value factor) {
    return llvm::all_of(descents, [&](const Descent& descent) {
      const auto found = descent.measures.find(which);
      return found != descent.measures.end() &&
             descent.path.proveZero(
                 isZero(less(found->second.second * factor, found->second.first * factor)));
    });
  };
  return descents.empty() || llvm::any_of(descents.front().measures, [&](const auto& measure) {
           const auto [before, after] = measure.second;
           const ir::Width width = before.algebra().width;
           const Value fall = descents.front().path.simplify(before - after).constant().value_or(0);
           if (fall == 0)
             return falls(measure.first, 1) || falls(measure.first, ~Value{0});
           return falls(measure.first,
                        width.inverse(width.toSigned(fall) >> std::countr_zero(fall)));
         });
}

bool onlyChangedCells(const Run& run) {
  return run.ending == Ending::Finished && run.pointer == 0 && run.trace.empty() &&
         run.layers.empty() && run.skipped.empty();
}

/// How far the shortcut changes a cell, and what it names, as it starts from either tape.
Descent descentOf(const Path& path, const Run& start, const Run& goal, const Run& later,
                  const Run& end) {
  Descent descent{path, {}};
  for (const auto& [position, value] : goal.stored)
    if (goal.ending == Ending::Finished && later.pointer == 0 && areNear(position, 0))
      descent.measures.try_emplace(position, value - start.at(position),
                                   value - later.at(position));
  for (const auto& [name, value] : goal.released)
    if (name >= 0)
      descent.measures.try_emplace(firstName + name, value,
                                   end.released.contains(name) ? end.released.at(name) : value * 0);
  return descent;
}

} // namespace

std::optional<Shortcut> findShortcut(const Step& loop, const Step& form) {
  const auto isUnderTest = [&](const Step& step) {
    return step.kind == Kind::If && step.values == loop.values && step.blocks[1].empty();
  };
  const auto wrapsTrip = [&](CodeRef trip) {
    return trip.size() > 1 && isUnderTest(*trip.back()) && trip.back()->span() == loop.span();
  };
  if (form.values != loop.values || form.blocks[0].empty())
    return std::nullopt;
  const CodeRef trip = loop.blocks[0];
  const CodeRef block = form.blocks[0];
  const Step& last = *block.back();
  if (isUnderTest(form) && block.size() > 1 && last.shape == loop.shape &&
      isIntricate(block.drop_back()))
    return Shortcut{block.drop_back()};
  if (form.kind != Kind::While || last.kind != Kind::If)
    return std::nullopt;
  if (block.size() == 1 && sameShape(last.blocks[1], trip))
    return Shortcut{last.blocks[0], &last};
  const bool keepsTrip = block.size() > 1 && isUnderTest(last) && sameShape(last.blocks[0], trip);
  if (keepsTrip || (wrapsTrip(block) && !wrapsTrip(trip) && last.blocks[0].size() == trip.size()))
    return Shortcut{block.drop_back(), nullptr, true};
  return std::nullopt;
}

/// If the form does nothing where the test fails, and elsewhere does the same with a trip before it
/// as without, then it agrees with the loop wherever that ends, by induction on the trips.
bool Induction::proveClosedForm(CodeRef form) {
  return !isIntricate(form) && !jumpsOut(form) && !jumpsOut(trip) &&
         proveInLockstep(steps.branch(test, concat({trip, form})), form, facts, solver) &&
         proveEndsWhereFormDoes(form);
}

/// The form stands for some trips, and no trip is left after it.
bool Induction::proveGuardedForm(Term guard, CodeRef form) {
  const Step* guarded = steps.branch(guard, form);
  const Code thenTest = concat({form, steps.branch(test, steps.exit(0))});
  return !isIntricate(form) && !jumpsOut(form) && !jumpsOut(trip) &&
         proveInLockstep(steps.branch(guard, thenTest), guarded, facts, solver) &&
         proveStandsForTrips(guarded, {});
}

/// A trip does not change whether the form ends. So it is enough that a rank falls where it does.
bool Induction::proveEndsWhereFormDoes(CodeRef form) {
  Case entered{{facts, solver}};
  entered.assume(test, true);
  return proveByCases(false, solver.algebra, [&](Cases& cases, const Run& start) {
    std::vector<Descent> descents;
    const auto noteTrip = [&](const Case& path, const Run& once) {
      if (once.ending != Ending::Finished)
        return true;
      // The last trip need not make anything fall.
      Descent descent{path, {{-Lane::endless, {test, once.valueOf(test)}}}};
      descent.path.assume(once.valueOf(test), true);
      for (const auto& [position, value] : once.stored)
        if (once.pointer == 0 && areNear(position, 0))
          descent.measures.try_emplace(position, start.at(position), value);
      descents.push_back(std::move(descent));
      return true;
    };
    const auto noteTrips = [&](const Case& path, const Run& solved) {
      if (!solved.trace.empty())
        return path.proveImpossible();
      return solved.ending == Ending::Endless || cases.forEachEnd(path, start.then(trip), noteTrip);
    };
    return cases.forEachEnd(entered, start.then(form), noteTrips) && proveFinite(descents);
  });
}

/// With the form as `lead; loop; tail`: a trip and then `lead` must come to the same as `lead` and
/// then a trip of the new loop. So the two loops make as many trips as each other, or both go on
/// for ever. Exit 0 stands for going on with the new loop.
bool Induction::proveRestated(CodeRef form) {
  const CodeRef lead = form.take_while([](const Step* step) { return step->kind == Kind::Assign; });
  if (lead.size() == form.size() || form[lead.size()]->kind != Kind::While)
    return false;
  const Step& restated = *form[lead.size()];
  const CodeRef tail = form.drop_front(lead.size() + 1);
  if (jumpsOut(form) || jumpsOut(trip))
    return false;

  const Step* rest = steps.branch(restated.condition(), steps.exit(0), tail);
  const Step* firstTrip =
      steps.branch(restated.condition(), concat({restated.blocks[0], rest}), steps.exit(1));
  return proveInLockstep(steps.branch(test, concat({trip, lead, rest})),
                         steps.branch(test, concat({lead, firstTrip}), concat({lead, rest})), facts,
                         solver);
}

/// One that takes whole cycles, as division does, is proved with the last one as part of the cycle.
bool Induction::proveShortcut(const Shortcut& shortcut) {
  if (jumpsOut(shortcut.steps))
    return false;
  if (const Step* guard = shortcut.guard)
    return proveStandsForTrips(steps.branch(test, steps.branch(guard->condition(), shortcut.steps)),
                               {}, isNonZero(test) * isNonZero(guard->condition()));
  if (isIntricate(shortcut.steps))
    return proveStandsForTrips(steps.branch(test, shortcut.steps), {});
  // The first runs only where the test holds.
  Code all = shortcut.steps;
  all.front() = steps.branch(test, all.front());
  return proveStandsForTrips(all.back(), {}) &&
         llvm::all_of(CodeRef(all).drop_back(), [&](const Step* each) {
           return proveStandsForTrips(each, {}) || proveStandsForTrips(each, all.back());
         });
}

/// Wherever the shortcut does anything, the loop goes on after `lead`, which is known to stand for
/// trips. With one more trip before it the shortcut must do the same, and have less to do.
bool Induction::proveStandsForTrips(CodeRef shortcut, CodeRef lead,
                                    std::optional<Term> mustAdvance) {
  const Code trips = concat({lead, steps.branch(test, trip, steps.exit(0))});
  Case entered{{facts, solver}};
  entered.assume(mustAdvance.value_or(solver.algebra.constant(1)), true);
  return proveByCases(isIntricate(shortcut), solver.algebra, [&](Cases& cases, const Run& start) {
    std::vector<Descent> descents;
    const auto leadsTo = [&](const Run& goal, const Case& path, const Run& later) {
      if (later.ending != Ending::Finished)
        return cases.proveSameEnd(path, goal, later);
      Run again = later.then(shortcut);
      again.released.clear();
      return cases.forEachEnd(path, again, [&](const Case& whole, const Run& end) {
        descents.push_back(descentOf(whole, start, goal, later, end));
        return cases.proveSameEnd(whole, goal, end);
      });
    };
    Run first = start.then(shortcut);
    first.peels = true;
    const bool followed = cases.forEachEnd(entered, first, [&](Case path, const Run& goal) {
      if (!mustAdvance && onlyChangedCells(goal)) {
        Term same = solver.algebra.constant(1);
        for (const auto& [position, value] : goal.stored)
          same = same * isZero(value - start.at(position));
        path.assume(same, false);
        if (path.proveImpossible())
          return true;
      }
      return cases.forEachEnd(
          std::move(path), start.then(trips),
          [&](const Case& at, const Run& later) { return leadsTo(goal, at, later); });
    });
    return followed && proveFinite(descents);
  });
}

} // namespace bfaot::prove
