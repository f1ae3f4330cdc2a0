// Carries facts forward through code. The facts in a loop are weakened until a trip from them ends
// within them, so they hold on every trip, by induction.
#pragma once

#include "compiler/prove/state.h"

namespace bfaot::prove {

/// One of these holds. They are kept apart where the pointer has forked, since it may meet again.
struct States {
  States(Facts facts) : each{State(std::move(facts))} {}
  States(State state) : each{std::move(state)} {}

  bool isReachable() const { return each.front().facts.isReachable(); }
  State joined() const;
  Facts facts() const { return joined().facts; }
  States unreachable() const { return each.front().facts.unreachable(); }
  States given(Term condition, bool nonZero) const;
  void add(States others);

  /// Never empty, and only one that is alone is unreachable.
  llvm::SmallVector<State, 1> each;
};

/// Whether the facts show that a survey goes on to its limit.
bool reachesLimit(const Step& step, const Facts& facts);

class Flow {
public:
  void pass(CodeRef code, States& states);
  /// For a step without blocks or a choice.
  void passSimple(const Step& step, State& state);
  /// Whenever each block of the step begins, and for a dispatch also when it ends.
  std::vector<States> entering(const Step& step, States before);
  /// Whenever the loop makes its test, with this outcome if one is given.
  States atTest(const Step& loop, States before, std::optional<bool> goesOn = std::nullopt);

  // After a whole program has been passed, these hold of every run.
  Facts atCallsOf(std::size_t routine, const Facts& nothing) const;
  /// With facts that take cells off the tape for zero, each store may count on those before it.
  bool storesOnlyOnTape() const { return !mayStoreOffTape && callFuel > 0; }
  bool findsOnlyBlankRecords(const ir::Survey& survey) const {
    return callFuel > 0 && !mayFindOthers.contains(&survey);
  }

private:
  struct Trip {
    State start;
    States end;
    /// How far a trip moves that another follows.
    Lane drift = 0;
  };

  struct Arms {
    /// With two more: for the end of the dispatch, and for jumps that may go to any of them.
    std::vector<State> starts;
    bool haveWeakened = false;
  };

  void pass(const Step& step, States& states);
  void passLoop(const Step& loop, States& states);
  bool unroll(const Step& loop, States& states);
  const Trip& settle(const Step& loop, const State& entered);
  std::vector<States> settleArms(const Step& dispatch, const State& entered);
  void jump(Term target, const States& states);
  void call(const Step& step, States& states);

  /// An inner loop goes on from where it last settled, or nests would take exponential time.
  std::unordered_map<const Step*, Trip> trips;
  std::unordered_map<const Step*, Arms> dispatches;
  /// Loops that were found to go round.
  std::set<const Step*> repeating;
  Arms* arms = nullptr;
  std::map<std::size_t, Facts> atCalls;
  /// Each call is followed into its routine, until this many steps have been.
  std::size_t callFuel = 4'000'000;
  bool mayStoreOffTape = false;
  std::set<const ir::Survey*> mayFindOthers;
};

} // namespace bfaot::prove
