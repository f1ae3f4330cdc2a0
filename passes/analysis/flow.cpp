#include "passes/analysis/flow.h"

#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::passes {

using namespace ir;

namespace {

void add(States& states, States more) {
  for (AbstractTape& tape : more) {
    auto* same = llvm::find_if(states, [&](const auto& each) { return each.isAlignedWith(tape); });
    if (same != states.end())
      same->merge(tape);
    else
      states.push_back(std::move(tape));
  }
  if (states.size() > budgets::pointerPositions)
    collapse(states);
}

/// Those in which the test may have this outcome, and what it tells them.
States where(States states, const Expr& condition, bool nonZero) {
  llvm::erase_if(states, [&](AbstractTape& tape) {
    const Expr simpler = tape.simplify(condition);
    const Fact fact = tape.facts().about(simpler);
    tape.learn(simpler, nonZero);
    return nonZero ? fact.isZero() : fact.isNonZero();
  });
  return states;
}

/// The cells that a trip stores to, as the next trip addresses them.
Stretch storedBy(const Effects& trip) {
  if (!trip.fixedShift() || trip.changes.empty())
    return {};
  return Stretch{trip.changes.begin()->first, trip.changes.rbegin()->first}.from(
      *trip.fixedShift());
}

/// Each loop around one would search it again in every round. Jumps must arrive each time.
bool isWorthRemembering(const Effects& trip) {
  return trip.depth > 1 && !trip.shiftAtJumps;
}

/// Those that the survey may look at, if any.
std::optional<Offsets> recordsOf(const Survey& survey, const AbstractTape& tape) {
  const Value most = tape.simplify(survey.limit).upperBound();
  return most == 0 ? std::nullopt : std::optional(Offsets(survey.stride).repeated(most - 1));
}

bool staysOnTape(const Survey& survey, const AbstractTape& tape) {
  const std::optional<Offsets> records = recordsOf(survey, tape);
  return survey.onTape.empty() || !records ||
         (tape.hasOnTape(*records + survey.onTape.low) &&
          tape.hasOnTape(*records + survey.onTape.high));
}

} // namespace

void collapse(States& states) {
  for (; states.size() > 1; states.pop_back())
    states.front().merge(states.back());
}

std::size_t fuelFor(llvm::ArrayRef<Stmt> code) {
  std::size_t statements = 0;
  forEachStmt(code, [&](const Stmt&) { ++statements; });
  return std::min(budgets::leastFuel + (statements * budgets::fuelPerStatement), budgets::mostFuel);
}

std::optional<Value> stepsOfShortScan(const Scan& scan, const AbstractTape& tape) {
  for (Offset steps = 0; steps < Offset{budgets::pointerPositions}; ++steps) {
    const Offset tested = scan.offset + (steps * scan.stride);
    if (scan.bounded && !tape.hasOnTape(tested))
      break;
    if (tape.facts().at(tested).constant() == scan.target)
      return steps;
  }
  return std::nullopt;
}

bool assumesGuard(const Expr& assumed, const Stmt& stmt) {
  const auto* guard = stmt.as<If>();
  return guard != nullptr && guard->guarded && assumed == isNonZero(guard->condition);
}

Flow::Flow(const Program& program, llvm::ArrayRef<RoutineSummary> summaries, std::size_t fuel,
           llvm::MutableArrayRef<Block> bodies)
    : width(program.machine.width),
      hasExactEnds(program.machine.cellCount() || program.profiledLoops),
      effects(width, summaries, EffectsCache::Reads::LeftOut), fuel(fuel), bodies(bodies),
      atCalls(bodies.size()) {}

States Flow::run(llvm::MutableArrayRef<Stmt> code, AbstractTape start, Observer& newObserver) {
  const llvm::SaveAndRestore observing(observer, &newObserver);
  hasLanes = hasLanes || start.knowsLanes();
  States states = {std::move(start)};
  pass(code, states);
  return states;
}

void Flow::runRoutines(Observer& newObserver) {
  // A routine calls only earlier ones.
  for (std::size_t index = bodies.size(); index-- > 0;)
    if (atCalls[index])
      run(bodies[index], *atCalls[index], newObserver);
}

bool Flow::reachesLimit(const Survey& survey, const AbstractTape& tape) const {
  // The default tape has no exact ends, and the jump that follows the survey tests its own target.
  return (!hasExactEnds || staysOnTape(survey, tape)) && findsAllBlank(survey, tape);
}

bool findsAllBlank(const Survey& survey, const AbstractTape& tape) {
  const std::optional<Offsets> records = recordsOf(survey, tape);
  return !records || llvm::all_of(survey.cells, [&](Offset offset) {
    return tape.facts().at(*records + offset).isZero();
  });
}

void Flow::pass(llvm::MutableArrayRef<Stmt> code, States& states) {
  std::size_t apart = 0;
  for (Stmt& stmt : code) {
    if (states.empty())
      return;
    apart = states.size() > 1 ? apart + 1 : 0;
    if (apart > budgets::statementsApart.limit)
      collapse(states);
    const std::optional<Expr> granted =
        assumption ? assumption({&stmt, code.end()}, states) : std::nullopt;
    if (granted)
      states = where(std::move(states), *granted, true);
    if (!states.empty())
      pass(stmt, states, granted && assumesGuard(*granted, stmt));
  }
}

void Flow::pass(Stmt& stmt, States& states, bool isGranted) {
  if (!stmt.is<Let>())
    for (AbstractTape& tape : states)
      tape.forgetValuesOfCells();
  if (observer != nullptr)
    observer->see(stmt, states);
  else
    fuel -= std::min(fuel, states.size());
  // Lanes that are lost never come back, and without them the search finds little.
  if (hasLanes && !states.front().knowsLanes())
    fuel = 0;
  const auto each = [&](auto change) { llvm::for_each(states, change); };
  const auto naming = [&](Block& body, std::size_t names) {
    pass(body, states);
    each([&](AbstractTape& tape) { tape.forgetValues(names); });
  };
  visitKind(
      Overloaded{
          [&](Assign& assign) { each([&](AbstractTape& tape) { tape.apply(assign); }); },
          [&](Move& move) { each([&](AbstractTape& tape) { tape.move(move.distance); }); },
          [&](Read& read) { each([&](AbstractTape& tape) { tape.store(read.offset, {}); }); },
          [&](Data& data) {
            for (Offset i = 0; i < std::ssize(data.values); ++i)
              each([&](auto& tape) { tape.store(data.offset + i, Fact::exactly(data.values[i])); });
          },
          [&](Turn&) { each([&](AbstractTape& tape) { tape.apply(effects.of(stmt), width); }); },
          [&](If& branch) { isGranted ? pass(branch.then, states) : passIf(branch, states); },
          [&](Loop& loop) {
            const auto work = [&] { passLoop(stmt, states); };
            fuel > 0 && isWorthRemembering(effects.of(loop.body)) ? remembering(stmt, states, work)
                                                                  : work();
          },
          [&](Scan&) { passScan(stmt, states); },
          [&](Repeat& repeat) { passRepeat(repeat, states); },
          [&](Dispatch&) { remembering(stmt, states, [&] { passDispatch(stmt, states); }); },
          [&](Jump& jump) { passJump(jump, states); },
          [&](Call&) { passCall(stmt, states); },
          [&](Let& let) {
            each([&](AbstractTape& tape) {
              llvm::SmallVector<std::pair<Name, std::optional<Expr>>> values;
              for (const Binding& binding : let.bindings)
                values.emplace_back(binding.name, tape.simplify(binding.value));
              tape.nameValues(values);
            });
            naming(let.body, let.bindings.size());
          },
          [&](Survey& survey) {
            each([&](AbstractTape& tape) {
              tape.nameValues({{survey.name, reachesLimit(survey, tape)
                                                 ? std::optional(tape.simplify(survey.limit))
                                                 : std::nullopt}});
            });
            naming(survey.body, 1);
          },
          [&](Place& place) {
            each([&](AbstractTape& tape) { tape.namePlace(place.name, place.offset); });
            pass(place.body, states);
            each([](AbstractTape& tape) { tape.forgetPlace(); });
          },
          [&](Goto& go) {
            each([&](AbstractTape& tape) { tape.goTo(go.place, go.offset); });
            add(states, std::exchange(states, {}));
          },
          [](OneOf<Write, Print, Routines, Check, Overflow, Dump, Tally, TallyScan, Heat,
                   Expect> auto&) {},
      },
      stmt.node);
}

void Flow::passIf(If& branch, States& states) {
  States taken = where(states, branch.condition, true);
  states = where(std::move(states), branch.condition, false);
  pass(branch.then, taken);
  pass(branch.otherwise, states);
  add(states, std::move(taken));
}

States Flow::passTrips(Block& body, AbstractTape top, Value most,
                       llvm::function_ref<States(States)> goesOn) {
  States ends;
  const auto trip = [&] {
    ends = {top};
    pass(body, ends);
  };
  bool isSettled = false;
  for (unsigned round = 0; fuel > 0 && !isSettled && round < budgets::roundsOfLoop; ++round) {
    const llvm::SaveAndRestore<Observer*> searching(observer, nullptr);
    trip();
    isSettled = true;
    for (const AbstractTape& next : goesOn(ends)) {
      const Stretch kept = storedBy(effects.of(body));
      if (round >= budgets::exactMerges || !kept.empty() ? top.widen(next, kept) : top.merge(next))
        isSettled = false;
    }
  }
  if (!isSettled) {
    top.apply(effects.of(body).repeated(most), width);
    // Each loop around would go through the body once more.
    if (fuel == 0 && observer == nullptr)
      return {std::move(top)};
    States again = goesOn({top});
    if (again.empty())
      return {};
    top = std::move(again.front());
  }
  if (!isSettled || observer != nullptr)
    trip();
  return ends;
}

bool Flow::endsAfterOneTrip(const Loop& loop, AbstractTape tape) {
  const Effects& trip = effects.of(loop.body);
  if (!trip.fixedShift())
    return false;
  const Offset next = loop.offset + *trip.fixedShift();
  Effects onTest;
  if (const auto found = trip.changes.find(next); found != trip.changes.end())
    onTest.changes.insert(*found);
  tape.apply(onTest, width);
  return tape.facts().at(next).isZero();
}

States Flow::knownTrips(Loop& loop, AbstractTape top) {
  if (fuel == 0 || effects.of(loop.body).fixedShift().value_or(0) == 0)
    return {};
  const llvm::SaveAndRestore<Observer*> searching(observer, nullptr);
  States tops = {std::move(top)};
  while (tops.size() <= budgets::tripsFollowed.limit &&
         tops.back().facts().at(loop.offset).isNonZero()) {
    States ends = {tops.back()};
    pass(loop.body, ends);
    if (ends.size() != 1)
      return {};
    tops.push_back(std::move(ends.front()));
  }
  return tops.back().facts().at(loop.offset).isZero() ? tops : States();
}

void Flow::passLoop(Stmt& stmt, States& states) {
  Loop& loop = *stmt.as<Loop>();
  const Expr tested = cell(width, loop.offset);
  States ends = where(states, tested, true);
  states = where(std::move(states), tested, false);
  if (ends.empty())
    return;
  collapse(ends);
  if (endsAfterOneTrip(loop, ends.front())) {
    pass(loop.body, ends);
    ends = where(std::move(ends), tested, false);
  } else if (States tops = knownTrips(loop, ends.front()); !tops.empty()) {
    ends = llvm::to_vector<1>(llvm::drop_begin(tops));
    tops.pop_back();
    collapse(tops);
    if (observer != nullptr)
      pass(loop.body, tops);
  } else {
    if (effects.of(loop.body).shift.only().value_or(0) != 0)
      ends.front().setOut();
    ends = passTrips(loop.body, std::move(ends.front()), UINT64_MAX,
                     [&](States next) { return where(std::move(next), tested, true); });
  }
  if (observer != nullptr)
    observer->seeEndOfTrip(stmt, ends);
  add(states, where(std::move(ends), tested, false));
}

void Flow::passRepeat(Repeat& repeat, States& states) {
  collapse(states);
  AbstractTape& tape = states.front();
  const Expr count = tape.simplify(repeat.count);
  if (isIndexedJump(repeat) && count.isConstant() && count.number() <= UINT16_MAX) {
    tape.move(repeat.body.front().as<Move>()->distance * static_cast<Offset>(count.number()));
  } else if (isIndexedJump(repeat)) {
    tape.move(Offsets(repeat.body.front().as<Move>()->distance).repeated(count.upperBound()));
  } else {
    add(states, passTrips(repeat.body, tape, count.upperBound(), [](States next) { return next; }));
    collapse(states);
  }
}

void Flow::passScan(const Stmt& stmt, States& states) {
  const Scan& scan = *stmt.as<Scan>();
  const Expr goesOn = cell(width, scan.offset) - scan.target;
  for (AbstractTape& tape : std::exchange(states, {})) {
    const std::optional<Value> most = stepsOfShortScan(scan, tape);
    if (!most) {
      tape.apply(effects.of(stmt), width);
      if (!scan.bounded)
        tape.assume(scan.offset, Fact::exactly(scan.target));
      add(states, {std::move(tape)});
      continue;
    }
    States going = {std::move(tape)};
    for (Value step = 0; step < *most; ++step) {
      add(states, where(going, goesOn, false));
      going = where(std::move(going), goesOn, true);
      for (AbstractTape& each : going) {
        if (scan.mark != 0)
          each.store(scan.offset, each.about(cell(width, scan.offset) + scan.mark));
        each.move(scan.stride);
      }
    }
    add(states, std::move(going));
  }
}

void Flow::arrive(std::size_t arm, const AbstractTape& tape) {
  std::optional<AbstractTape>& start = table->starts[arm];
  if (!start) {
    start = tape;
    table->isStale[arm] = true;
  } else if (table->widens ? start->widen(tape, {}) : start->merge(tape)) {
    table->isStale[arm] = true;
  }
}

void Flow::passJump(const Jump& jump, States& states) {
  for (const AbstractTape& tape : std::exchange(states, {})) {
    if (table == nullptr)
      continue;
    const Expr arm = tape.simplify(jump.arm);
    const Value end = table->starts.size() - 1;
    if (arm.op() == Op::Lookup) {
      for (const Value index : std::set(arm.numbers().begin(), arm.numbers().end()))
        arrive(std::min(index, end), tape);
      continue;
    }
    for (Value index = arm.isConstant() ? std::min(arm.number(), end) : 0;
         index <= std::min(arm.upperBound(), end); ++index)
      arrive(index, tape);
  }
}

void Flow::passDispatch(Stmt& stmt, States& states) {
  std::vector<Block>& arms = stmt.as<Dispatch>()->arms;
  collapse(states);
  Table own{std::vector<std::optional<AbstractTape>>(arms.size() + 1),
            std::vector<bool>(arms.size() + 1)};
  const llvm::SaveAndRestore innermost(table, &own);
  arrive(0, states.front());
  const auto isSettled = [&] { return !llvm::is_contained(llvm::drop_end(own.isStale), true); };
  for (unsigned round = 0; fuel > 0 && !isSettled() && round < budgets::roundsOfLoop; ++round) {
    const llvm::SaveAndRestore<Observer*> searching(observer, nullptr);
    own.widens = round >= budgets::exactMerges;
    for (std::size_t arm = 0; arm < arms.size(); ++arm) {
      if (!own.isStale[arm])
        continue;
      own.isStale[arm] = false;
      States ends = {*own.starts[arm]};
      pass(arms[arm], ends);
      for (const AbstractTape& tape : ends)
        arrive(arm + 1, tape);
    }
  }
  // Its effects are those of any number of arms, so they serve for the start of each.
  std::optional<AbstractTape> anywhere;
  // Without fuel, the jumps within loops have not been seen.
  if (!isSettled() || fuel == 0) {
    anywhere = states.front();
    anywhere->apply(effects.of(stmt), width);
  }
  const auto startOf = [&](std::size_t arm) {
    const std::optional<AbstractTape>& start = anywhere ? anywhere : own.starts[arm];
    return start ? States{*start} : States();
  };
  table = nullptr;
  for (std::size_t arm = 0; observer != nullptr && arm < arms.size(); ++arm) {
    States start = startOf(arm);
    pass(arms[arm], start);
  }
  states = startOf(arms.size());
}

void Flow::passCall(const Stmt& stmt, States& states) {
  const std::size_t routine = stmt.as<Call>()->routine;
  if (observer != nullptr && !bodies.empty()) {
    std::optional<AbstractTape>& start = atCalls[routine];
    for (const AbstractTape& tape : states) {
      if (start)
        start->merge(tape.withoutNames());
      else
        start = tape.withoutNames();
    }
  }
  const llvm::SaveAndRestore<Observer*> searching(observer, nullptr);
  if (fuel > 0 && !bodies.empty())
    remembering(stmt, states, [&] { pass(bodies[routine], states); });
  else
    for (AbstractTape& tape : states)
      tape.apply(effects.of(stmt), width);
}

void Flow::remembering(const Stmt& stmt, States& states, llvm::function_ref<void()> work) {
  if (fuel == 0 || states.size() > 1 || observer != nullptr) {
    work();
    return;
  }
  AbstractTape before = states.front();
  if (const auto found = visits.find(&stmt); found != visits.end() &&
                                             found->second.before.isAlignedWith(before) &&
                                             !found->second.before.merge(before)) {
    states = found->second.after;
    return;
  }
  visits.erase(&stmt);
  work();
  visits[&stmt] = {std::move(before), states};
}

} // namespace bfaot::passes
