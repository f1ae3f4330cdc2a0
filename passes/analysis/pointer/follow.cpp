#include "passes/analysis/pointer/follow.h"

#include "ir/build.h"
#include "ir/movement.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Above every name that the code can use.
constexpr Value firstUnknown = Value{1} << 32;

/// A track, and the code that takes it with no test that moves the pointer.
struct Way {
  Track track;
  Block code = {};
};

/// Where the other arm is, while the two are apart.
using Other = std::optional<Offset>;

class Follower {
public:
  /// Arithmetic needs every value exactly. Code may have anything in it, and needs only the values
  /// that steer the pointer.
  enum class Aim : std::uint8_t { Arithmetic, Code };

  Follower(Width width, Aim aim) : width(width), keepsCode(aim == Aim::Code) {}

  bool follow(llvm::ArrayRef<Stmt> block, Way& way) {
    while (!block.empty()) {
      const std::size_t taken = step(block, way, {});
      if (taken == 0)
        return false;
      block = block.drop_front(taken);
    }
    return true;
  }

  /// Returns how many statements it has followed, or 0, after which the way is of no use.
  std::size_t step(llvm::ArrayRef<Stmt> code, Way& way, Other other) {
    Track& track = way.track;
    if (budgets::statementsFollowed.isPassedBy(++visited) ||
        budgets::cellsFollowed.isPassedBy(track.cells.changes().size()) || track.cells.unwieldy() ||
        budgets::valueSize.isPassedBy(track.condition.size()))
      return 0;
    const auto passed = [&](bool understood) -> std::size_t {
      if (understood && keepsCode)
        way.code.push_back(code.front());
      return understood ? 1 : 0;
    };
    return visitKind(
        Overloaded{
            [&](const Loop& loop) { return stepLoop(loop, 0, code, way, other); },
            [&](const Scan& scan) {
              return scan.bounded ? 0
                                  : stepLoop(asLoop(scan, width), scan.target, code, way, other);
            },
            [&](const If& branch) { return stepIf(branch, code, way, other); },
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
            [&](const OneOf<Write, Print, Overflow, Dump> auto&) { return passed(keepsCode); },
            [&](const OneOf<Data, Repeat, Let, Survey, Place, Goto, Dispatch, Jump, Routines, Call,
                            Turn, TallyScan> auto&) { return passed(false); },
        },
        code.front().node);
  }

  /// How often arms have met, or a scan has been settled outright.
  std::size_t gains = 0;

private:
  Expr unknown() { return local(width, nextUnknown++); }

  void passAssign(const Assign& assign, Track& track) {
    track.apply(assign);
    if (keepsCode)
      for (const Store& store : assign.stores)
        if (!isPlain(track.cells.valueOf(track.pointer + store.offset)))
          track.cells.set(track.pointer + store.offset, unknown());
  }

  /// A constant, or one value plus a constant.
  static bool isPlain(const Expr& value) { return value.size() <= 2; }

  /// The outcome of a test, if it is known. While the arms are apart, a test that would move the
  /// pointer by `shift` gets the outcome that the source must have meant.
  static std::optional<bool> settle(const Expr& value, Shift shift, Track& track, Other other) {
    if (!track.outcome(value) && other && shift != 0) {
      if (shift && track.pointer + *shift == *other)
        track.require(value, true);
      else
        track.guessBlank(value);
    }
    return track.outcome(value);
  }

  std::size_t stepIf(const If& branch, llvm::ArrayRef<Stmt> code, Way& way, Other other) {
    // A fallback means the same as the code that it stands in for, and would only cost time.
    if (hasFallback(code.front()) && (!keepsCode || !contains(branch.condition, Op::Cell))) {
      way.track.passGuard(branch.condition);
      return follow(branch.then, way) ? 1 : 0;
    }
    const Expr value = way.track.valueOf(branch.condition);
    if (branch.condition.op() == Op::Cell)
      tested.push_back(way.track.pointer + branch.condition.offset());
    Shift shift = 0;
    if (other) {
      const Shift skipping = shiftOf(branch.otherwise);
      shift = shiftOf(branch.then);
      shift = shift && skipping ? Shift(*shift - *skipping) : Shift();
    }
    if (const std::optional<bool> outcome = settle(value, shift, way.track, other))
      return follow(*outcome ? branch.then : branch.otherwise, way) ? 1 : 0;

    Fork fork{{branch.condition, {}, {}, branch.guarded},
              value,
              tested.size(),
              Way{way.track.fork(value, true)},
              Way{way.track.fork(value, false)}};
    if (!follow(branch.then, *fork.taken))
      fork.taken.reset();
    if (!follow(branch.otherwise, *fork.skipped))
      fork.skipped.reset();
    return join(std::move(fork), code, way, other);
  }

  /// The loop goes on until its cell holds `target`.
  std::size_t stepLoop(const Loop& loop, Value target, llvm::ArrayRef<Stmt> code, Way& way,
                       Other other) {
    const Expr test = cell(width, loop.offset) - target;
    const Expr value = way.track.valueOf(test);
    tested.push_back(way.track.pointer + loop.offset);
    const std::optional<bool> enters =
        settle(value, other ? shiftOf(loop.body) : Shift(), way.track, other);
    if (enters == false)
      return 1;

    const std::size_t testsBefore = tested.size();
    Way taken{way.track.fork(value, true)};
    // Code is not staked on a guess that a loop which is sure to start is short.
    const Trips trips = followTrips(loop, test, taken, !keepsCode || !enters || other);
    if (trips == Trips::Unknown && keepsCode)
      return followBalanced(loop, code.front().span, way) ? 1 : 0;
    if (enters) {
      if (trips != Trips::Followed)
        return 0;
      gains += code.front().is<Scan>() && !other ? 1 : 0;
      way.track.continueFrom(std::move(taken.track), constant(width, 1), true);
      append(way.code, std::move(taken.code));
      return 1;
    }
    Fork fork{
        {test, {}, {}}, value, testsBefore, std::move(taken), Way{way.track.fork(value, false)}};
    if (trips != Trips::Followed)
      fork.taken.reset();
    return join(std::move(fork), code, way, other);
  }

  enum class Trips : std::uint8_t { Followed, Unknown, Lost };

  /// Unknown is for a loop whose first trip ends where it began, and may not be the last.
  Trips followTrips(const Loop& loop, const Expr& test, Way& way, bool mayGuess) {
    Track& track = way.track;
    const bool onlyScans = test.op() == Op::Cell && !loop.body.empty() &&
                           loop.body.back().is<Move>() &&
                           llvm::all_of(llvm::drop_end(loop.body), std::mem_fn(&Stmt::is<Tally>));
    const Expr first = track.valueOf(test);
    for (unsigned trip = 0; !budgets::tripsFollowed.isPassedBy(trip + 1); ++trip) {
      const Offset start = track.pointer;
      if (!follow(loop.body, way))
        return Trips::Lost;
      const Expr value = track.valueOf(test);
      tested.push_back(track.pointer + loop.offset);
      const std::optional<bool> goesOn = track.outcome(value);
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
  bool followBalanced(const Loop& loop, Span span, Way& way) {
    Track& top = way.track;
    std::set<Offset> forgotten;
    while (true) {
      Way trip{top.fork(top.valueAt(loop.offset), true)};
      if (!follow(loop.body, trip) || trip.track.pointer != top.pointer ||
          !trip.track.condition.is(1) || !top.shareGuesses(trip.track))
        return false;
      top.checked = trip.track.checked;
      const std::size_t before = forgotten.size();
      for (const Offset position : differences(top, trip.track))
        if (forgotten.insert(position).second)
          top.cells.set(position, unknown());
      if (forgotten.size() == before) {
        way.code.push_back({Loop{loop.offset, std::move(trip.code)}, span});
        top.cells.set(top.pointer + loop.offset, constant(width, 0));
        return true;
      }
    }
  }

  static std::vector<Offset> differences(const Track& a, const Track& b) {
    std::vector<Offset> positions;
    for (const Track* side : {&a, &b})
      for (const auto& [position, unused] : side->cells.changes())
        if (a.cells.valueOf(position) != b.cells.valueOf(position))
          positions.push_back(position);
    return positions;
  }

  /// The arms of the first statement of some code. One that could not be followed is absent.
  struct Fork {
    If choice;
    Expr value;
    std::size_t testsBefore;
    std::optional<Way> taken;
    std::optional<Way> skipped;
  };

  std::size_t join(Fork fork, llvm::ArrayRef<Stmt> code, Way& way, Other other) {
    if (fork.taken && fork.skipped) {
      Way taken = keepsCode ? std::move(*fork.taken) : *fork.taken;
      Way skipped = keepsCode ? std::move(*fork.skipped) : *fork.skipped;
      const std::size_t length =
          carryOn(other ? code.take_front() : code, taken, skipped, fork.testsBefore, way.track);
      if (length > 0 && merge(fork.value, taken.track, skipped.track, way.track)) {
        fork.choice.then = std::move(taken.code);
        fork.choice.otherwise = std::move(skipped.code);
        if (keepsCode)
          way.code.push_back(
              {std::move(fork.choice), ir::join(code.front().span, code[length - 1].span)});
        return length;
      }
    }
    if (keepsCode || (!fork.taken && !fork.skipped))
      return 0;
    const bool nonZero = fork.taken.has_value();
    way.track.continueFrom(std::move(nonZero ? fork.taken->track : fork.skipped->track), fork.value,
                           nonZero);
    return 1;
  }

  /// Carries both arms on until they are at one cell. Returns how many statements that took.
  std::size_t carryOn(llvm::ArrayRef<Stmt> code, Way& taken, Way& skipped, std::size_t testsBefore,
                      const Track& before) {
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
    const bool testsFlag =
        llvm::any_of(llvm::drop_begin(tested, testsBefore), [&](Offset position) {
          return (testsBefore == 0 || position != tested[testsBefore - 1]) &&
                 (before.hasChanged(position) || afterFork.hasChanged(position));
        });
    gains += testsFlag ? 1 : 0;
    return testsFlag || !keepsCode ? done : 0;
  }

  bool merge(const Expr& forkedOn, Track& taken, Track& skipped, Track& track) {
    if (!taken.shareGuesses(skipped) || !skipped.shareGuesses(taken))
      return false;
    track.shareGuesses(taken);
    const Expr value = track.withGuesses(forkedOn);
    track.pointer = taken.pointer;
    track.checked = taken.checked.with(skipped.checked);
    track.condition = track.condition * select(value, taken.condition, skipped.condition);
    if (!keepsCode) {
      track.cells = Summary::choose(value, taken.cells, skipped.cells);
      return true;
    }
    track.cells = taken.cells;
    // On the arm where the value is zero, it may stand as that constant.
    for (const Offset position : differences(taken, skipped))
      if (skipped.outcome(taken.cells.valueOf(position) - skipped.cells.valueOf(position)) != false)
        track.cells.set(position, unknown());
    return true;
  }

  Width width;
  bool keepsCode;
  /// The positions of the cells that loops and `if`s have tested, in order.
  std::vector<Offset> tested;
  Value nextUnknown = firstUnknown;
  std::size_t visited = 0;
};

} // namespace

bool isLight(llvm::ArrayRef<Stmt> code) {
  return !budgets::weightFollowed.isPassedBy(weight(code, budgets::weightFollowed.limit));
}

std::optional<Track> followTrip(const Loop& loop, Width width) {
  Follower follower(width, Follower::Aim::Arithmetic);
  Way way{Track(width)};
  Track& track = way.track;
  track.decide(cell(width, loop.offset), true);
  if (!follower.follow(loop.body, way) || track.cells.unwieldy() || track.condition.is(0))
    return std::nullopt;
  return std::move(track);
}

std::optional<Straightened> straighten(llvm::ArrayRef<Stmt> code, Width width) {
  Follower follower(width, Follower::Aim::Code);
  Way way{Track(width)};
  std::optional<Straightened> longest;
  std::size_t codeLength = 0;
  std::size_t done = 0;
  while (done < std::min(code.size(),
                         (longest ? longest->length : 0) + (2 * budgets::statementsApart.limit))) {
    const std::size_t gainsBefore = follower.gains;
    const std::size_t taken = follower.step(code.drop_front(done), way, {});
    const Track& track = way.track;
    // A guard comes before the code, so it cannot speak of what the code computes or reads.
    if (taken == 0 || track.condition.is(0) || contains(track.condition, Op::Local) ||
        budgets::cellsGuessed.isPassedBy(track.guesses.size()))
      break;
    done += taken;
    if (follower.gains != gainsBefore) {
      longest = {track.guard(), {}, done};
      codeLength = way.code.size();
    }
  }
  if (longest) {
    way.code.resize(codeLength);
    longest->code = std::move(way.code);
  }
  return longest;
}

} // namespace bfaot::passes
