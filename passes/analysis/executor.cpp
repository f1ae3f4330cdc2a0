#include "passes/analysis/executor.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A constant, or one value plus a constant.
bool isPlain(const Expr& value) {
  return value.size() <= 2;
}

std::vector<Offset> differences(const Track& a, const Track& b) {
  std::vector<Offset> positions;
  for (const Track* side : {&a, &b})
    for (const auto& [position, unused] : side->cells.changes())
      if (a.cells.valueOf(position) != b.cells.valueOf(position))
        positions.push_back(position);
  return positions;
}

} // namespace

/// The arms of the first statement of some code. One that could not be followed is absent.
struct Executor::Fork {
  If choice;
  Expr value;
  std::size_t testsBefore;
  std::optional<Path> taken;
  std::optional<Path> skipped;
};

bool Executor::follow(llvm::ArrayRef<Stmt> block, Path& path) {
  while (!block.empty()) {
    const std::size_t taken = step(block, path, {});
    if (taken == 0)
      return false;
    block = block.drop_front(taken);
  }
  return true;
}

std::size_t Executor::step(llvm::ArrayRef<Stmt> code, Path& path, Other other) {
  Track& track = path.track;
  if (budgets::statementsFollowed.isPassedBy(++visited) ||
      budgets::cellsFollowed.isPassedBy(track.cells.changes().size()) || track.cells.unwieldy() ||
      budgets::valueSize.isPassedBy(track.condition.size()))
    return 0;
  const auto passed = [&](bool understood) -> std::size_t {
    if (understood && keepsCode)
      path.code.push_back(code.front());
    return understood ? 1 : 0;
  };
  return visitKind(
      Overloaded{
          [&](const Loop& loop) { return stepLoop(loop, 0, code, path, other); },
          [&](const Scan& scan) {
            Loop loop = asLoop(scan, width);
            // Where every cell that it tests is on the tape, the tape's end does not stop it.
            if (scan.bounded) {
              track.passCheck(scan.offset);
              loop.body.push_back({Check{scan.offset}});
            }
            return stepLoop(loop, scan.target, code, path, other);
          },
          [&](const If& branch) { return stepIf(branch, code, path, other); },
          [&](const Assign& assign) {
            passAssign(assign, track);
            return passed(true);
          },
          [&](const Move& move) {
            track.pointer += move.distance;
            return passed(true);
          },
          [&](const Read& read) {
            track.cells.set(track.pointer + read.offset, unknown());
            return passed(keepsCode);
          },
          [&](const Check& check) -> std::size_t {
            track.passCheck(check.offset);
            return 1;
          },
          [&](const Heat&) { return passed(true); },
          [&](const Tally& tally) {
            if (!keepsCode)
              track.apply(tally);
            return passed(true);
          },
          [&](const OneOf<Write, Print, Overflow, Dump, Expect> auto&) {
            return passed(keepsCode);
          },
          [&](const Let& let) -> std::size_t { return passLet(let, path) ? 1 : 0; },
          [&](const Repeat& repeat) -> std::size_t { return passRepeat(repeat, path) ? 1 : 0; },
          [&](const Place& place) -> std::size_t {
            places.give(place.name, track.pointer + place.offset);
            const bool followed = follow(place.body, path);
            places.takeBack();
            return followed ? 1 : 0;
          },
          [&](const Goto& go) -> std::size_t {
            const Offset* position = places.find(go.place);
            if (position == nullptr)
              return 0;
            const Offset distance = *position - go.offset - track.pointer;
            track.pointer += distance;
            appendMove(path.code, keepsCode ? distance : 0, code.front().span);
            return 1;
          },
          [&](const OneOf<Data, Survey, Dispatch, Jump, Routines, Call, Turn, TallyScan> auto&) {
            return passed(false);
          },
      },
      code.front().node);
}

void Executor::passAssign(const Assign& assign, Track& track) {
  track.apply(assign);
  if (keepsCode)
    for (const Store& store : assign.stores)
      if (!isPlain(track.cells.valueOf(track.pointer + store.offset)))
        track.cells.set(track.pointer + store.offset, unknown());
}

bool Executor::passLet(const Let& let, Path& path) {
  Track& track = path.track;
  llvm::SmallVector<Expr> values;
  for (const Binding& binding : let.bindings)
    values.push_back(track.valueOf(binding.value));
  for (const auto& [binding, value] : llvm::zip(let.bindings, values))
    track.named.emplace_back(binding.name, value);
  if (keepsCode || !follow(let.body, path))
    return false;
  track.named.pop_back_n(values.size());
  return true;
}

bool Executor::passRepeat(const Repeat& repeat, Path& path) {
  const Expr count = path.track.withGuesses(path.track.valueOf(repeat.count));
  return count.isConstant() && !budgets::tripsFollowed.isPassedBy(count.number()) &&
         llvm::all_of(llvm::seq(count.number()), [&](Value) { return follow(repeat.body, path); });
}

/// The outcome of a test, if it is known. While the arms are apart, a test that would move the
/// pointer by `shift` gets the outcome that the source must have meant.
std::optional<bool> Executor::settle(const Expr& value, Shift shift, Track& track, Other other) {
  if (other && shift != 0 && !outcome(value, track)) {
    if (shift && track.pointer + *shift == *other)
      track.require(value, true);
    else
      track.guessBlank(value);
  }
  return outcome(value, track);
}

std::size_t Executor::stepIf(const If& branch, llvm::ArrayRef<Stmt> code, Path& path, Other other) {
  // A fallback means the same as the code that it stands in for, and would only cost time.
  if (hasFallback(code.front()) && (!keepsCode || !contains(branch.condition, Op::Cell))) {
    path.track.passGuard(branch.condition);
    return follow(branch.then, path) ? 1 : 0;
  }
  const Expr value = path.track.valueOf(branch.condition);
  if (branch.condition.op() == Op::Cell)
    tested.push_back(path.track.pointer + branch.condition.offset());
  Shift shift = 0;
  if (other) {
    const Shift skipping = shiftOf(branch.otherwise);
    shift = shiftOf(branch.then);
    shift = shift && skipping ? Shift(*shift - *skipping) : Shift();
  }
  if (const std::optional<bool> holds = settle(value, shift, path.track, other)) {
    skip(*holds ? branch.otherwise : branch.then);
    return follow(*holds ? branch.then : branch.otherwise, path) ? 1 : 0;
  }

  Fork fork{{branch.condition, {}, {}, branch.guarded},
            value,
            tested.size(),
            Path{path.track.fork(value, true)},
            Path{path.track.fork(value, false)}};
  if (!follow(branch.then, *fork.taken))
    fork.taken.reset();
  if (!follow(branch.otherwise, *fork.skipped))
    fork.skipped.reset();
  return join(std::move(fork), code, path, other);
}

/// The loop goes on until its cell holds `target`.
std::size_t Executor::stepLoop(const Loop& loop, Value target, llvm::ArrayRef<Stmt> code,
                               Path& path, Other other) {
  const Expr test = cell(width, loop.offset) - target;
  const Expr value = path.track.valueOf(test);
  tested.push_back(path.track.pointer + loop.offset);
  const std::optional<bool> enters =
      settle(value, other ? shiftOf(loop.body) : Shift(), path.track, other);
  if (enters == false) {
    skip(loop.body);
    return 1;
  }

  const std::size_t testsBefore = tested.size();
  Path taken{path.track.fork(value, true)};
  // Code is not staked on a guess that a loop which is sure to start is short.
  const Trips trips = followTrips(loop, test, taken, !keepsCode || !enters || other);
  if (trips == Trips::Unknown && keepsCode)
    return followBalanced(loop, code.front().span, path) ? 1 : 0;
  if (enters) {
    if (trips != Trips::Followed)
      return 0;
    gains += code.front().is<Scan>() && !other ? 1 : 0;
    path.track.continueFrom(std::move(taken.track), constant(width, 1), true);
    append(path.code, std::move(taken.code));
    return 1;
  }
  Fork fork{
      {test, {}, {}}, value, testsBefore, std::move(taken), Path{path.track.fork(value, false)}};
  if (trips != Trips::Followed)
    fork.taken.reset();
  return join(std::move(fork), code, path, other);
}

Executor::Trips Executor::followTrips(const Loop& loop, const Expr& test, Path& path,
                                      bool mayGuess) {
  Track& track = path.track;
  const bool onlyScans = test.op() == Op::Cell && !loop.body.empty() &&
                         loop.body.back().is<Move>() &&
                         llvm::all_of(llvm::drop_end(loop.body), std::mem_fn(&Stmt::is<Tally>));
  const Expr first = track.valueOf(test);
  for (unsigned trip = 0; !budgets::tripsFollowed.isPassedBy(trip + 1); ++trip) {
    const Offset start = track.pointer;
    if (!follow(loop.body, path))
      return Trips::Lost;
    const Expr value = track.valueOf(test);
    tested.push_back(track.pointer + loop.offset);
    const std::optional<bool> goesOn = outcome(value, track);
    if (goesOn == false)
      return Trips::Followed;
    if (track.pointer == start && (!goesOn || keepsCode))
      return trip == 0 ? Trips::Unknown : Trips::Lost;
    if (goesOn)
      continue;
    // A loop that brings along the value which it tests is counting, and takes any number of
    // trips.
    const bool counts = anyCell(value, [&](Offset read) { return mentions(first, read); });
    if (counts || (!mayGuess && !track.hasChanged(tested.back())))
      return Trips::Lost;
    // A scan sets no flag to stop on, so it is meant to pass the cells that have been raised.
    if (!onlyScans || vanishesOnBlankTape(value))
      return track.guessZero(value) ? Trips::Followed : Trips::Lost;
    track.require(value, true);
  }
  return Trips::Lost;
}

/// Forgets cells until what is known at the top of the loop holds for every trip.
bool Executor::followBalanced(const Loop& loop, Span span, Path& path) {
  Track& top = path.track;
  std::set<Offset> forgotten;
  while (true) {
    Path trip{top.fork(top.valueAt(loop.offset), true)};
    if (!follow(loop.body, trip) || trip.track.pointer != top.pointer ||
        !trip.track.condition.is(1) || !top.shareGuesses(trip.track))
      return false;
    top.checked = trip.track.checked;
    const std::size_t before = forgotten.size();
    for (const Offset position : differences(top, trip.track))
      if (forgotten.insert(position).second)
        top.cells.set(position, unknown());
    if (forgotten.size() == before) {
      path.code.push_back({Loop{loop.offset, std::move(trip.code)}, span});
      top.cells.set(top.pointer + loop.offset, constant(width, 0));
      return true;
    }
  }
}

std::size_t Executor::join(Fork fork, llvm::ArrayRef<Stmt> code, Path& path, Other other) {
  if (fork.taken && fork.skipped) {
    Path taken = keepsCode ? std::move(*fork.taken) : *fork.taken;
    Path skipped = keepsCode ? std::move(*fork.skipped) : *fork.skipped;
    const std::size_t length =
        carryOn(other ? code.take_front() : code, taken, skipped, fork.testsBefore, path.track);
    if (length > 0 && merge(fork.value, taken.track, skipped.track, path.track)) {
      fork.choice.then = std::move(taken.code);
      fork.choice.otherwise = std::move(skipped.code);
      if (keepsCode)
        path.code.push_back(
            {std::move(fork.choice), ir::join(code.front().span, code[length - 1].span)});
      return length;
    }
  }
  if (keepsCode || (!fork.taken && !fork.skipped))
    return 0;
  const bool nonZero = fork.taken.has_value();
  path.track.continueFrom(std::move(nonZero ? fork.taken->track : fork.skipped->track), fork.value,
                          nonZero);
  return 1;
}

/// Carries both arms on until they are at one cell. Returns how many statements that took.
std::size_t Executor::carryOn(llvm::ArrayRef<Stmt> code, Path& taken, Path& skipped,
                              std::size_t testsBefore, const Track& before) {
  if (taken.track.pointer == skipped.track.pointer)
    return 1;
  const Track afterFork = taken.track;
  std::size_t done = 1;
  for (std::size_t apart = 1; taken.track.pointer != skipped.track.pointer; ++done) {
    const Offset takenPointer = taken.track.pointer;
    if (done == code.size() ||
        (!code[done].is<Tally>() && budgets::statementsApart.isPassedBy(++apart)) ||
        step(code.drop_front(done), taken, skipped.track.pointer) == 0 ||
        step(code.drop_front(done), skipped, takenPointer) == 0)
      return 0;
  }
  // The mark of the idiom is a flag. A loop that tests only cells which nothing has set is a
  // sweep over data, and a guard that takes it to be short would fail.
  const bool testsFlag = llvm::any_of(llvm::drop_begin(tested, testsBefore), [&](Offset position) {
    const Expr value = before.cells.valueOf(position);
    return (testsBefore == 0 || position != tested[testsBefore - 1]) &&
           (before.hasChanged(position) || afterFork.hasChanged(position) ||
            (value.isConstant() && !value.is(0)));
  });
  gains += testsFlag ? 1 : 0;
  return testsFlag || !keepsCode ? done : 0;
}

bool Executor::merge(const Expr& forkedOn, Track& taken, Track& skipped, Track& track) {
  if (!taken.shareGuesses(skipped) || !skipped.shareGuesses(taken))
    return false;
  track.shareGuesses(taken);
  const Expr value = track.withGuesses(forkedOn);
  track.join(value, taken, skipped,
             keepsCode ? taken.cells : Summary::choose(value, taken.cells, skipped.cells));
  if (!keepsCode)
    return true;
  // On the arm where the value is zero, it may stand as that constant.
  for (const Offset position : differences(taken, skipped))
    if (skipped.outcome(taken.cells.valueOf(position) - skipped.cells.valueOf(position)) != false)
      track.cells.set(position, unknown());
  return true;
}

bool isLight(llvm::ArrayRef<Stmt> code) {
  return !budgets::weightFollowed.isPassedBy(weight(code, budgets::weightFollowed.limit));
}

bool onlyAssigns(llvm::ArrayRef<Stmt> code) {
  return llvm::all_of(code, [](const Stmt& stmt) {
    if (hasFallback(stmt))
      return !contains(stmt.as<If>()->condition, Op::Cell) && onlyAssigns(stmt.as<If>()->then);
    return stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Check>() || stmt.is<Tally>();
  });
}

Shift usualShift(llvm::ArrayRef<Stmt> code) {
  Offset total = 0;
  for (const Stmt& stmt : code) {
    const Shift shift = hasFallback(stmt) ? usualShift(stmt.as<If>()->then) : shiftOf(stmt);
    if (!shift)
      return std::nullopt;
    total += *shift;
  }
  return total;
}

std::optional<Track> followCode(llvm::ArrayRef<Stmt> code, Track start) {
  Path path{std::move(start)};
  Track& track = path.track;
  if (!Executor(track.cells.width()).follow(code, path) || track.cells.unwieldy() ||
      track.condition.is(0))
    return std::nullopt;
  return std::move(track);
}

std::optional<Track> followTrip(const Loop& loop, Width width) {
  Track track(width);
  track.decide(cell(width, loop.offset), true);
  return followCode(loop.body, std::move(track));
}

} // namespace bfaot::passes
