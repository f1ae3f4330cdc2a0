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
constexpr std::size_t costOfChoice = 20;
/// On one way, for loops that have no partner.
constexpr unsigned mostOpenTrips = 12;
/// A meeting that is weakened this often is in a loop that moves.
constexpr unsigned mostWeakenings = 12;
constexpr std::size_t mostUnequalCells = 4;

/// Meeting at every test keeps the number of ways down, but forgets how cells are related.
enum class MeetAt : std::uint8_t { Loops, AllTests };

struct Way {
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
  Lockstep(Algebra& algebra, Solver& solver, llvm::function_ref<bool(Offset)> isDead, MeetAt meetAt,
           std::size_t fuel)
      : algebra(algebra), solver(solver), isDead(isDead), meetAt(meetAt), futures(fuel) {}

  Proof prove(CodeRef before, CodeRef after, const Facts& facts) {
    noteLoops(after);
    Way first{
        {facts, solver}, runOf(futures.push(before, nullptr)), runOf(futures.push(after, nullptr))};
    first.before.hasStepped = first.after.hasStepped = true;
    Proof proof = follow(std::move(first));
    while (proof && !pending.empty())
      proof = leave(meetings.at(pending.extract(std::prev(pending.end())).value()));
    return proof;
  }

  bool hasFuel() { return futures.spend(0); }

private:
  /// Meetings with the most left to do come first, since they lead to the others.
  using Key = std::tuple<std::size_t, std::size_t, std::size_t>;

  static Key keyOf(const Future* before, const Future* after) {
    return {before != nullptr ? before->size : 0, shapeOf(before), shapeOf(after)};
  }

  Run runOf(const Future* future) { return {future, algebra, futures}; }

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

  Proof leave(const Meeting& meeting) {
    Way way{{meeting.facts, solver}, runOf(meeting.before), runOf(meeting.after)};
    for (const Offset offset : meeting.unequal)
      way.after.stored.emplace(offset, algebra.unknown(Symbol::OtherCell, offset));
    return follow(std::move(way));
  }

  Proof follow(Way first) {
    std::vector<Way> ways;
    ways.push_back(std::move(first));
    while (!ways.empty()) {
      Way way = std::move(ways.back());
      ways.pop_back();
      if (!way.path.facts().isReachable())
        continue;
      way.before.advance(way.path);
      way.after.advance(way.path);
      if (!futures.spend(costOfChoice))
        return {Proof::Status::TooHard};
      const bool ended = way.before.ending != Ending::None && way.after.ending != Ending::None;
      if (Proof proof = ended       ? endAlike(way)
                        : meet(way) ? Proof()
                                    : goOn(std::move(way), ways);
          !proof)
        return proof;
    }
    return {};
  }

  /// Takes a trip or a fork in one of the runs. Which one matters only to whether a proof is found.
  Proof goOn(Way way, std::vector<Way>& ways) {
    const bool together = areAtTheSameTest(way) && way.before.isAt(Kind::While) &&
                          way.after.isAt(Kind::While) && !way.before.hasStepped &&
                          !way.after.hasStepped;
    Run& run = !together && isTurnOfSecond(way) ? way.after : way.before;
    if (const std::optional<Term> question = run.question(way.path)) {
      if (run.isAt(Kind::While) && !together && ++way.openTrips > 1) {
        if (Proof impossible = way.path.proveImpossible();
            impossible || way.openTrips > mostOpenTrips)
          return impossible;
      }
      for (const bool holds : {true, false}) {
        ways.push_back(way);
        ways.back().path.assume(*question, holds);
        // On a way that no tape takes, jumps may go round for ever.
        if (hasDispatch && ways.back().path.proveImpossible())
          ways.pop_back();
      }
      return {};
    }
    if (!run.isAt(Kind::While))
      return way.path.proveImpossible();
    run.beginTrip();
    if (together)
      way.after.beginTrip();
    ways.push_back(std::move(way));
    return {};
  }

  bool isTurnOfSecond(const Way& way) const {
    const auto isStuck = [](const Run& run) {
      return run.ending != Ending::None || run.next().isOpaque();
    };
    if (isStuck(way.before) || isStuck(way.after))
      return isStuck(way.before);
    if (way.after.isAt(Kind::While))
      return false;
    const auto* branch = way.after.next().as<ir::If>();
    return (branch != nullptr && branch->guarded) || way.after.isAt(Kind::Jump) ||
           (way.before.isAt(Kind::While) && keptLoops.contains(way.before.next().span().first));
  }

  /// If so, a path that settles one test settles the other in the same way.
  static bool areAtTheSameTest(const Way& way) {
    const auto testOf = [&](const Run& run) -> std::optional<Term> {
      if (!run.isAt(Kind::While) && !run.isAt(Kind::If) && !run.isAt(Kind::Check))
        return std::nullopt;
      return way.path.simplify(isZero(run.valueOf(run.next().condition())));
    };
    const std::optional<Term> first = testOf(way.before);
    return first && first == testOf(way.after);
  }

  /// Returns whether the rest of this way is accounted for.
  bool meet(const Way& way) {
    const auto& [path, before, after, openTrips] = way;
    if (before.ending != Ending::None || after.ending != Ending::None ||
        before.pointer != after.pointer)
      return false;
    const Step& step = before.next();
    const bool sameFuture = before.future->shape == after.future->shape;
    const bool sameStep = step.shape == after.next().shape && !step.jumpsOut &&
                          (step.isIntricate || meetAt == MeetAt::AllTests);
    const bool sameTest =
        before.hasStepped && after.hasStepped && areAtTheSameTest(way) &&
        (meetAt == MeetAt::AllTests || (before.isAt(Kind::While) && after.isAt(Kind::While)));
    if ((!sameFuture && !sameStep && !sameTest) || !sameTraces(way))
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
      Flow().pass(&step, facts);
      arrive({before.future->next, after.future->next, std::move(facts)});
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

  static Proof sameTraces(const Way& way) {
    if (way.before.trace.size() != way.after.trace.size())
      return way.path.proveImpossible();
    std::vector<Term> differences;
    for (const auto& [a, b] : llvm::zip(way.before.trace, way.after.trace)) {
      if (a.has_value() != b.has_value())
        return way.path.proveImpossible();
      if (a)
        differences.push_back(*a - *b);
    }
    return way.path.proveZero(differences);
  }

  static Proof faultAlike(const Way& way) {
    const Step& first = way.before.next();
    const Step& second = way.after.next();
    const auto isSameCell = [&](Offset a, Offset b) {
      return way.before.pointer + a == way.after.pointer + b;
    };
    if (first.details != second.details ||
        !std::ranges::equal(first.cells, second.cells, isSameCell))
      return way.path.proveImpossible();
    std::vector<Term> differences;
    for (const auto& [a, b] : llvm::drop_begin(llvm::zip_equal(first.values, second.values)))
      differences.push_back(way.before.valueOf(a) - way.after.valueOf(b));
    const Proof messages = way.path.proveZero(differences);
    return messages ? sameTraces(way) : messages;
  }

  Proof endAlike(const Way& way) const {
    const auto& [path, before, after, openTrips] = way;
    if (before.ending != after.ending)
      return path.proveImpossible();
    if (before.ending == Ending::Endless)
      return sameTraces(way);
    if (before.ending == Ending::Faulted)
      return faultAlike(way);
    if (before.pointer != after.pointer)
      return path.proveImpossible();

    std::vector<Term> differences;
    if (before.ending == Ending::Jumped)
      differences.push_back(before.valueOf(before.next().condition()) -
                            after.valueOf(after.next().condition()));
    for (const Offset position : storedByEither(before, after))
      if (const Term difference = path.simplify(before.at(position) - after.at(position));
          difference.constant() != 0 &&
          !(before.ending == Ending::Finished && isDead && isDead(position - after.pointer)))
        differences.push_back(difference);
    const Proof tapes = path.proveZero(differences);
    return tapes ? sameTraces(way) : tapes;
  }

  Algebra& algebra;
  Solver& solver;
  llvm::function_ref<bool(Offset)> isDead;
  MeetAt meetAt;
  Futures futures;
  /// The loops of the second code, other than those behind a guard. The first waits at these.
  std::set<ir::Position> keptLoops;
  bool hasDispatch = false;
  std::map<Key, Meeting> meetings;
  std::set<Key> pending;
};

} // namespace

Proof proveInLockstep(CodeRef before, CodeRef after, const Facts& facts, Algebra& algebra,
                      Solver& solver, llvm::function_ref<bool(Offset)> isDead) {
  const std::size_t fuel =
      std::min(baseFuel + (fuelPerStep * (sizeOf(before) + sizeOf(after))), mostFuel);
  Lockstep exact(algebra, solver, isDead, MeetAt::Loops, fuel);
  Proof proof = exact.prove(before, after, facts);
  if (proof || exact.hasFuel())
    return proof;
  return Lockstep(algebra, solver, isDead, MeetAt::AllTests, fuel).prove(before, after, facts);
}

} // namespace bfaot::prove
