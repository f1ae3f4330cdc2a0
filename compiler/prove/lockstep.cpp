#include "compiler/prove/lockstep.h"

#include "compiler/prove/flow.h"
#include "compiler/prove/run.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::prove {
namespace {

constexpr std::size_t baseFuel = 20'000;
constexpr std::size_t fuelPerStep = 100;
constexpr std::size_t mostFuel = 400'000;
constexpr std::size_t costOfPair = 20;
/// On one path, for loops that have no partner.
constexpr unsigned mostOpenTrips = 12;
/// A meeting that is weakened this often is in a loop that moves.
constexpr unsigned mostWeakenings = 12;
constexpr std::size_t mostUnequalCells = 4;

/// Meeting at every test keeps the number of paths down, but forgets how cells are related.
enum class MeetAt : std::uint8_t { Loops, AllTests };

struct RunPair {
  Path path;
  Run before;
  Run after;
  unsigned openTrips = 0;
};

struct Meeting {
  const Future* before;
  const Future* after;
  /// Of the first tape. The second is the same, but for the unequal cells.
  Facts facts;
  std::set<Offset> unequal = {};
  unsigned weakenings = 0;
};

std::size_t shapeOf(const Future* future) {
  return future != nullptr ? future->shape : 0;
}

class Lockstep {
public:
  Lockstep(Solver& solver, llvm::function_ref<bool(Offset)> isDead, MeetAt meetAt, std::size_t fuel)
      : solver(solver), isDead(isDead), meetAt(meetAt), futures(fuel) {}

  bool prove(CodeRef before, CodeRef after, const Facts& facts) {
    noteLoops(after);
    pairs.push_back({{facts, solver},
                     runOf(futures.push(before, nullptr)),
                     runOf(futures.push(after, nullptr))});
    pairs.back().before.hasStepped = pairs.back().after.hasStepped = true;
    while (!pairs.empty() || !pending.empty())
      if (!follow(pairs.empty() ? leaveMeeting() : pairs.pop_back_val()))
        return false;
    return true;
  }

  bool hasFuel() { return futures.spend(0); }

private:
  /// Meetings with the most left to do come first, since they lead to the others.
  using Key = std::tuple<std::size_t, std::size_t, std::size_t>;

  static Key keyOf(const Future* before, const Future* after) {
    return {before != nullptr ? before->size : 0, shapeOf(before), shapeOf(after)};
  }

  Run runOf(const Future* future) { return {future, solver.algebra, futures}; }

  void noteLoops(CodeRef code) {
    for (const Step* step : code) {
      if (step->kind == Kind::While)
        keptLoops.insert(step->span().first);
      hasDispatch = hasDispatch || step->kind == Kind::Dispatch;
      const bool hasFallback = step->source != nullptr && ir::hasFallback(*step->source);
      for (const Code& block : llvm::ArrayRef(step->blocks).drop_back(hasFallback ? 1 : 0))
        noteLoops(block);
    }
  }

  RunPair leaveMeeting() {
    const Meeting& meeting = meetings.at(pending.extract(std::prev(pending.end())).value());
    RunPair pair{{meeting.facts, solver}, runOf(meeting.before), runOf(meeting.after)};
    for (const Offset offset : meeting.unequal)
      pair.after.stored.emplace(offset, solver.algebra.unknown(Symbol::OtherCell, offset));
    return pair;
  }

  bool follow(RunPair pair) {
    if (!pair.path.facts().isReachable())
      return true;
    pair.before.advance(pair.path);
    pair.after.advance(pair.path);
    if (!futures.spend(costOfPair))
      return false;
    if (pair.before.ending != Ending::None && pair.after.ending != Ending::None)
      return proveSameEnd(pair.path, pair.before, pair.after, isDead);
    return meet(pair) || goOn(std::move(pair));
  }

  /// Not while the other run has a choice to make, after which it may come to the same step.
  static bool expands(Run& run, const Run& other) {
    if (run.ending != Ending::None || !run.next().isExpandable() || other.isAt(Kind::If) ||
        other.isAt(Kind::Check) || other.isAt(Kind::Jump))
      return false;
    run.expand();
    return true;
  }

  /// Takes a trip or a fork in one of the runs. Which one matters only to whether a proof is found.
  bool goOn(RunPair pair) {
    if (expands(pair.before, pair.after) || expands(pair.after, pair.before)) {
      pairs.push_back(std::move(pair));
      return true;
    }
    const bool together =
        areAtTheSameTest(pair, MeetAt::Loops) && !pair.before.hasStepped && !pair.after.hasStepped;
    Run& run = !together && isTurnOfSecond(pair) ? pair.after : pair.before;
    if (const std::optional<Term> question = run.question(pair.path)) {
      if (run.isAt(Kind::While) && !together && ++pair.openTrips > 1) {
        if (pair.path.proveImpossible())
          return true;
        if (pair.openTrips > mostOpenTrips)
          return false;
      }
      for (const bool holds : {true, false}) {
        pairs.push_back(pair);
        pairs.back().path.assume(*question, holds);
        // On a path that no tape takes, jumps may go round for ever.
        if (hasDispatch && pairs.back().path.proveImpossible())
          pairs.pop_back();
      }
      return true;
    }
    if (!run.isAt(Kind::While))
      return pair.path.proveImpossible();
    run.beginTrip();
    if (together)
      pair.after.beginTrip();
    pairs.push_back(std::move(pair));
    return true;
  }

  bool isTurnOfSecond(const RunPair& pair) const {
    const auto isStuck = [](const Run& run) {
      return run.ending != Ending::None || run.next().isOpaque();
    };
    if (isStuck(pair.before) || isStuck(pair.after))
      return isStuck(pair.before);
    if (pair.after.isAt(Kind::While))
      return false;
    const auto* branch = pair.after.next().as<ir::If>();
    return (branch != nullptr && branch->guarded) || pair.after.isAt(Kind::Jump) ||
           (pair.before.isAt(Kind::While) && keptLoops.contains(pair.before.next().span().first));
  }

  /// If so, a path that settles one test settles the other alike.
  static bool areAtTheSameTest(const RunPair& pair, MeetAt which) {
    const auto testOf = [&](const Run& run) -> std::optional<Term> {
      if (!run.isAt(Kind::While) &&
          (which == MeetAt::Loops || (!run.isAt(Kind::If) && !run.isAt(Kind::Check))))
        return std::nullopt;
      return pair.path.simplify(isZero(run.valueOf(run.next().condition())));
    };
    const std::optional<Term> test = testOf(pair.before);
    if (!test || test != testOf(pair.after))
      return false;
    // A scan out is not the scan back, even where it passes the same cell.
    const std::optional<Scan> first = pair.before.next().search();
    const std::optional<Scan> second = pair.after.next().search();
    return !first || !second || first->stride == second->stride;
  }

  /// Returns whether the rest of this path is accounted for.
  bool meet(const RunPair& pair) {
    const auto& [path, before, after, openTrips] = pair;
    if (before.ending != Ending::None || after.ending != Ending::None ||
        before.pointer != after.pointer || !before.variables.empty() || !after.variables.empty())
      return false;
    const Step& step = before.next();
    const bool sameFuture = before.future->shape == after.future->shape;
    const bool sameStep = step.shape == after.next().shape && !step.jumpsOut &&
                          (step.isIntricate || meetAt == MeetAt::AllTests);
    const bool sameTest = before.hasStepped && after.hasStepped && areAtTheSameTest(pair, meetAt);
    if ((!sameFuture && !sameStep && !sameTest) || !proveSameTraces(path, before, after))
      return false;

    // Tapes may drift apart in a loop that the runs entered alike.
    const bool mayDrift = sameTest && meetings.contains(keyOf(before.future, after.future));
    std::set<Offset> unequal;
    for (const Offset position : storedByEither(before, after))
      if (!path.proveZero(before.at(position) - after.at(position)) &&
          (unequal.insert(position - before.pointer),
           !mayDrift || unequal.size() > mostUnequalCells))
        return false;
    if (sameFuture && unequal.empty())
      return true;

    Facts facts = factsOf(path, before);
    if (sameStep && unequal.empty()) {
      States states = std::move(facts);
      Flow().pass(&step, states);
      arrive({before.future->next, after.future->next, states.facts()});
    } else {
      arrive({before.future, after.future, std::move(facts), std::move(unequal)});
    }
    return true;
  }

  static Facts factsOf(const Path& path, const Run& run) {
    Facts facts = path.facts();
    for (const auto& [position, value] : run.stored) {
      const Fact fact = path.facts().about(path.simplify(value));
      const std::optional<bool> nonZero = fact.constant() ? std::nullopt : path.outcome(value);
      facts.set(position, nonZero == false                    ? Fact::exactly(0)
                          : nonZero == true && fact.allows(0) ? Fact::nonZero()
                                                              : fact);
    }
    facts.move(run.pointer);
    return facts;
  }

  void arrive(Meeting arrival) {
    const Key key = keyOf(arrival.before, arrival.after);
    const auto [entry, isNew] = meetings.try_emplace(key, arrival);
    Meeting& meeting = entry->second;
    if (meeting.weakenings >= mostWeakenings) {
      arrival.facts.forgetCells();
      arrival.facts.forgetRecedingEnds(meeting.facts);
    }
    const std::size_t unequalBefore = meeting.unequal.size();
    meeting.unequal.merge(arrival.unequal);
    const bool weakened =
        meeting.facts.join(arrival.facts) || meeting.unequal.size() > unequalBefore;
    if ((isNew || weakened) && pending.insert(key).second)
      ++meeting.weakenings;
  }

  Solver& solver;
  llvm::function_ref<bool(Offset)> isDead;
  MeetAt meetAt;
  Futures futures;
  /// The loops of the second code, other than those behind a guard. The first waits at these.
  std::set<ir::Position> keptLoops;
  bool hasDispatch = false;
  llvm::SmallVector<RunPair, 0> pairs;
  std::map<Key, Meeting> meetings;
  std::set<Key> pending;
};

} // namespace

bool proveInLockstep(CodeRef before, CodeRef after, const Facts& facts, Solver& solver,
                     llvm::function_ref<bool(Offset)> isDead) {
  const std::size_t fuel =
      std::min(baseFuel + (fuelPerStep * (sizeOf(before) + sizeOf(after))), mostFuel);
  Lockstep exact(solver, isDead, MeetAt::Loops, fuel);
  return exact.prove(before, after, facts) ||
         (!exact.hasFuel() &&
          Lockstep(solver, isDead, MeetAt::AllTests, fuel).prove(before, after, facts));
}

} // namespace bfaot::prove
