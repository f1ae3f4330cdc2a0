// After one trip the shortcut must lead to the same tape as without it, and that tape must be
// nearer. Where the shortcut scans for ever, so must the trip.
#include "compiler/prove/shuttle.h"

#include "compiler/prove/rank.h"
#include "compiler/prove/travel.h"

namespace bfaot::prove {
namespace {

constexpr std::size_t fuel = 100'000;
constexpr Offset widestMargin = 16;

bool isHome(const Traveller& at) {
  return !at.isEndless && at.run.pointer == 0;
}

Proof proveSame(const Path& path, const Traveller& a, const Traveller& b) {
  if (!isHome(a) || !isHome(b) || a.backlog.has_value() != b.backlog.has_value())
    return path.proveImpossible();
  std::vector<Term> mustBeZero = differences(a.run, b.run);
  if (a.backlog) {
    if (a.backlog->repeat != b.backlog->repeat || a.backlog->pointer != b.backlog->pointer)
      return path.proveImpossible();
    mustBeZero.push_back(a.backlog->count - b.backlog->count);
  }
  return path.proveZero(mustBeZero);
}

class ShuttleProof {
public:
  ShuttleProof(const Step& loop, const Step* shortcut, bool mustMove, Futures& futures,
               Offset margin)
      : travel(futures, margin), trip(loop.blocks[0]), shortcut(shortcut), mustMove(mustMove),
        start(nullptr, loop.condition().algebra(), futures) {}

  Proof prove(const Path& entered) {
    const Proof followed = travel.follow(
        {entered}, {.run = start, .unrolls = true}, shortcut,
        [&](const Terrain& terrain, const Traveller& goal) { return proveStep(terrain, goal); });
    return followed ? proveFinite(descents) : followed;
  }

  Travel travel;

private:
  Proof proveStep(Terrain terrain, const Traveller& goal) {
    if (!mustMove && isHome(goal) && !goal.backlog) {
      terrain.path.assume(sameTapes(start, goal.run), false);
      if (terrain.path.proveImpossible())
        return {};
    }
    return travel.follow(terrain, {start}, trip, [&](const Terrain& given, const Traveller& later) {
      if (goal.isEndless && later.isEndless)
        return Proof();
      if (!isHome(later) || later.backlog)
        return given.path.proveImpossible();
      return travel.follow(given, later, shortcut, [&](const Terrain& way, const Traveller& end) {
        noteDescent(way.path, goal, later.run);
        return proveSame(way.path, goal, end);
      });
    });
  }

  void noteDescent(const Path& path, const Traveller& goal, const Run& later) {
    Descent& descent = descents.emplace_back(Descent{path, {}});
    for (const auto& [position, value] : goal.run.stored)
      if (areNear(position, 0) && !(goal.backlog && goal.backlog->mayReach(position)))
        descent.measures.try_emplace(position, value - start.at(position),
                                     value - later.at(position));
  }

  CodeRef trip;
  const Step* shortcut;
  bool mustMove;
  Run start;
  std::vector<Descent> descents;
};

} // namespace

Proof proveShuttle(const Step& loop, const Shortcut& shortcut, Steps& steps, Solver& solver) {
  const Term guard = shortcut.guarded->condition();
  const Step* ifEntered =
      steps.branch(loop.condition(), steps.branch(guard, shortcut.guarded->blocks[0]));
  Path entered(Facts(false), solver);
  entered.assume(loop.condition(), true);
  entered.assume(guard, true);
  Futures futures(fuel);
  for (Offset margin = 1; margin <= widestMargin; margin *= 2) {
    ShuttleProof attempt(loop, ifEntered, shortcut.replacesTrip, futures, margin);
    if (Proof proof = attempt.prove(entered); !attempt.travel.wasTooNarrow)
      return proof;
  }
  return failure();
}

} // namespace bfaot::prove
