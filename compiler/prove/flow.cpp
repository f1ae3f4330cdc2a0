#include "compiler/prove/flow.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::prove {
namespace {

constexpr std::size_t mostStates = 6;
/// Of a moving loop that is followed trip by trip.
constexpr int mostForks = 4;
constexpr int mostTripsUnrolled = 64;
/// A value that a moving loop carries may change in so many rounds without spoiling its lane.
constexpr int plainRounds = 2;
/// Then all is forgotten. The arms of a dispatch count as a loop that moves.
constexpr int mostMovingRounds = 12;
constexpr int mostRounds = 1000;

bool keepsZeroOffTape(Offset offset, Term value, Facts facts) {
  if (facts.about(value.algebra().isInside(offset)).constant() == 1)
    return true;
  // If the cell is off the tape, it is zero so far.
  facts.set(offset, Fact::exactly(0));
  return facts.about(value).constant() == 0;
}

/// The offsets that so many strides may come to.
Lane reach(Term count, Offset stride, const Facts& facts) {
  const Fact fact = facts.about(count);
  const Lane most = Lane(stride).repeated(fact.largest(count.algebra().width));
  const Offset end = most.low + most.high;
  return fact.constant() && areNear(end, 0) ? end : most;
}

bool areRecordsBlank(const ir::Survey& survey, Term limit, const Facts& facts) {
  const Value most = facts.about(limit).largest(limit.algebra().width);
  return most == 0 || llvm::all_of(survey.cells, [&](Offset offset) {
           return facts.areZero(offset + Lane(survey.stride).repeated(most - 1));
         });
}

} // namespace

State States::joined() const {
  State all = each.front();
  for (const State& state : llvm::drop_begin(each))
    all.join(state);
  return all;
}

States States::given(Term condition, bool nonZero) const {
  States result = unreachable();
  for (State state : each) {
    state.facts.assume(condition, nonZero);
    result.add(std::move(state));
  }
  return result;
}

void States::add(States others) {
  for (State& state : others.each) {
    auto* same = llvm::find_if(each, [&](const State& mine) {
      return mine.moved.anchor == state.moved.anchor || !isReachable();
    });
    if (same != each.end())
      same->join(std::move(state));
    else if (state.facts.isReachable())
      each.push_back(std::move(state));
  }
  if (each.size() > mostStates)
    *this = joined();
}

bool reachesLimit(const Step& step, const Facts& facts) {
  const auto* survey = step.as<ir::Survey>();
  return survey != nullptr && survey->onTape.empty() &&
         areRecordsBlank(*survey, step.condition(), facts);
}

void Flow::pass(CodeRef code, States& states) {
  for (const Step* step : code)
    if (states.isReachable())
      pass(*step, states);
}

void Flow::pass(const Step& step, States& states) {
  switch (step.kind) {
  case Kind::Check:
    states = states.given(step.condition(), true);
    return;
  case Kind::Jump:
    jump(step.condition(), states);
    states = states.unreachable();
    return;
  case Kind::If: {
    States taken = states.given(step.condition(), true);
    pass(step.blocks[0], taken);
    states = states.given(step.condition(), false);
    pass(step.blocks[1], states);
    states.add(std::move(taken));
    return;
  }
  case Kind::While:
    passLoop(step, states);
    return;
  case Kind::Dispatch:
    states = std::move(entering(step, std::move(states)).back());
    return;
  case Kind::Call:
    call(step, states);
    return;
  case Kind::Repeat:
    if (step.blocks[0].size() != 1 || step.blocks[0][0]->kind != Kind::Move) {
      pass(step.expansion, states);
      return;
    }
    for (State& state : states.each)
      state.move(reach(step.condition(), *shiftOf(step.blocks[0]), state.facts));
    return;
  case Kind::Scope:
    states = std::move(entering(step, std::move(states)).front());
    pass(step.expansion.take_back(step.blocks[0].size() + 1), states);
    return;
  default:
    for (State& state : states.each)
      passSimple(step, state);
  }
}

void Flow::passSimple(const Step& step, State& state) {
  switch (step.kind) {
  case Kind::Write:
  case Kind::Report:
    return;
  case Kind::Assign:
  case Kind::Read: {
    llvm::SmallVector<Fact> results;
    for (const auto& [offset, value] : llvm::zip(step.cells, step.values)) {
      results.push_back(state.facts.about(value));
      if (state.facts.isZeroOffTape() && !keepsZeroOffTape(offset, value, state.facts))
        mayStoreOffTape = true;
    }
    for (const auto& [offset, result] : llvm::zip(step.cells, results))
      state.store(offset, result);
    return;
  }
  case Kind::Move:
    state.move(step.details.front());
    return;
  case Kind::Bind:
  case Kind::Rebind:
    state.bind(step.details, step.values);
    return;
  case Kind::Pin:
    state.pin(step.details.front(), step.cells.front());
    return;
  case Kind::Unbind:
    for (const Name name : step.details)
      state.unbind(name);
    return;
  case Kind::Goto:
    state.goTo(step.details.front(), step.cells.front());
    return;
  default:
    state.forget();
  }
}

void Flow::passLoop(const Step& loop, States& states) {
  if (loop.isScan())
    for (State& state : states.each)
      state.skip(*loop.search());
  if (loop.shift != 0 && unroll(loop, states))
    return;
  if (!loop.isScan()) {
    states = atTest(loop, std::move(states), false);
    return;
  }
  for (State& state : std::exchange(states, states.unreachable()).each) {
    state.scan(loop);
    states.add(std::move(state));
  }
}

States Flow::atTest(const Step& loop, States before, std::optional<bool> goesOn) {
  const auto wanted = [&](const States& states) {
    return goesOn ? states.given(loop.condition(), *goesOn) : states;
  };
  if (const std::optional<Scan> search = loop.search())
    for (State& state : before.each)
      state.startRun(*search);
  const State entered = before.given(loop.condition(), true).joined();
  States all = wanted(before);
  if (!entered.facts.isReachable())
    return all;
  const Trip& trip = settle(loop, entered);
  for (State& state : wanted(trip.end).each) {
    state.moved = entered.moved + trip.drift.repeated() + state.moved;
    state.moved.anchor -= trip.drift.anchor;
    all.add(std::move(state));
  }
  return all;
}

/// Returns false, having changed nothing, unless the loop is known to end within a few trips.
bool Flow::unroll(const Step& loop, States& states) {
  const bool isNest = isIntricate(loop.blocks[0]);
  States left = states.unreachable();
  States going = states;
  for (int trip = 0, forks = 0; !repeating.contains(&loop); ++trip) {
    States leaving = going.given(loop.condition(), false);
    forks += leaving.isReachable() ? 1 : 0;
    left.add(std::move(leaving));
    going = going.given(loop.condition(), true);
    if (!going.isReachable()) {
      states = std::move(left);
      return true;
    }
    if (forks > mostForks || trip >= (isNest ? 1 : mostTripsUnrolled))
      break;
    pass(loop.blocks[0], going);
  }
  if (isNest)
    repeating.insert(&loop);
  return false;
}

const Flow::Trip& Flow::settle(const Step& loop, const State& entered) {
  const State none(entered.facts.unreachable());
  Trip& trip = trips.try_emplace(&loop, Trip{none, none}).first->second;
  // The arms of a dispatch have to hear of its jumps each time.
  bool isWeaker = trip.start.join(entered) || loop.jumpsOut;
  for (int round = 0; isWeaker; ++round) {
    trip.start.moved = 0;
    trip.end = States(trip.start).given(loop.condition(), true);
    pass(loop.blocks[0], trip.end);
    State again = trip.end.given(loop.condition(), true).joined();
    if (const std::optional<Offset> shift = shiftOf(loop.blocks[0]))
      trip.drift = *shift;
    else if (again.facts.isReachable())
      trip.drift = again.moved;
    if (round >= (loop.shift == 0 ? mostRounds : mostMovingRounds))
      again.forget();
    again.facts.forgetRecedingEnds(trip.start.facts);
    isWeaker = trip.start.join(std::move(again), round < plainRounds ? 0 : trip.drift);
  }
  return trip;
}

std::vector<States> Flow::settleArms(const Step& dispatch, const State& entered) {
  const std::size_t count = dispatch.blocks.size();
  const llvm::SaveAndRestore inside(arms, &dispatches[&dispatch]);
  std::vector<State>& starts = arms->starts;
  starts.resize(count + 2, State(entered.facts.unreachable()));
  starts.front().join(entered);
  for (int round = 0; round == 0 || std::exchange(arms->haveWeakened, false); ++round) {
    if (round == mostMovingRounds)
      starts.back() = State(entered.facts.nothing());
    for (std::size_t arm = 0; arm < count; ++arm) {
      starts[arm].join(starts.back());
      States states = starts[arm];
      pass(dispatch.blocks[arm], states);
      starts[arm + 1].join(states.joined());
    }
  }
  starts[count].join(starts.back());
  return {starts.begin(), starts.end() - 1};
}

void Flow::jump(Term target, const States& states) {
  if (arms == nullptr)
    return;
  const std::size_t end = arms->starts.size() - 2;
  for (const State& state : states.each) {
    const std::optional<Value> arm = state.facts.about(target).constant();
    arms->haveWeakened |= arms->starts[arm ? std::min<Value>(*arm, end) : end + 1].join(state);
  }
}

void Flow::call(const Step& step, States& states) {
  const Facts facts = states.facts();
  atCalls.try_emplace(step.details.front(), facts).first->second.join(facts);
  callFuel -= std::min(callFuel, 1 + step.expansion.size());
  if (callFuel == 0) {
    states = facts.nothing();
    return;
  }
  // What its loops settled on for other callers would only weaken the facts.
  const llvm::SaveAndRestore ownTrips(trips, {});
  const llvm::SaveAndRestore ownDispatches(dispatches, {});
  pass(step.expansion, states);
}

Facts Flow::atCallsOf(std::size_t routine, const Facts& nothing) const {
  if (callFuel == 0)
    return nothing;
  return atCalls.contains(routine) ? atCalls.at(routine) : nothing.unreachable();
}

std::vector<States> Flow::entering(const Step& step, States before) {
  if (!before.isReachable() || step.blocks.empty())
    return {step.blocks.size() + 1, before};
  switch (step.kind) {
  case Kind::If:
    return {before.given(step.condition(), true), before.given(step.condition(), false)};
  case Kind::While:
    return {atTest(step, std::move(before), true).joined()};
  case Kind::Dispatch:
    return settleArms(step, before.joined());
  default:
    for (State& state : before.each) {
      const auto* survey = step.as<ir::Survey>();
      if (survey != nullptr && !areRecordsBlank(*survey, step.condition(), state.facts))
        mayFindOthers.insert(survey);
      if (survey == nullptr)
        passSimple(*step.expansion.front(), state);
      else if (reachesLimit(step, state.facts))
        state.bind(survey->name, step.condition());
      else
        state.unbind(survey->name);
    }
    return step.kind == Kind::Repeat ? entering(*step.expansion[1], before) : std::vector{before};
  }
}

} // namespace bfaot::prove
