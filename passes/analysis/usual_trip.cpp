#include "passes/analysis/usual_trip.h"

#include "ir/substitute.h"
#include "passes/analysis/choices.h"
#include "passes/analysis/closed_form.h"
#include "passes/analysis/executor.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

std::optional<Track> followRound(Executor& executor, const Loop& loop, Width width) {
  Path path{Track(width)};
  Track& track = path.track;
  track.decide(cell(width, loop.offset), true);
  if (!executor.follow(loop.body, path) || track.pointer != 0 || track.cells.unwieldy() ||
      track.condition.is(0))
    return std::nullopt;
  return std::move(track);
}

/// What a whole loop does, from cells that are as guessed and for which `condition` holds.
struct Whole {
  std::map<Offset, Value> guesses;
  Expr condition;
  Summary cells;
};

std::optional<Whole> wholeOf(const Track& trip, Offset tested) {
  if (std::optional<Summary> all = closedFormOf(trip, tested))
    return Whole{trip.guesses, trip.guard(), std::move(*all)};
  const std::optional<Phase> phase =
      findPhase(tripOf(trip, tested), trip.guesses, Comparisons::Limit);
  const auto counts = [&](const Limit& each) {
    return each.value.isCell(tested) && each.isExact();
  };
  if (!phase || llvm::none_of(phase->limits, counts))
    return std::nullopt;
  const Expr trips = llvm::find_if(phase->limits, counts)->trips();
  Whole whole{{}, phase->settled(phase->guard()), phase->after(trips)};
  for (const auto& [offset, value] : phase->steady)
    if (value.isConstant())
      whole.guesses[offset] = value.number();
  for (const Limit& limit : phase->limits)
    whole.condition = whole.condition * isZero(less(limit.trips(), trips));
  return whole;
}

using Wholes = std::map<const Loop*, std::optional<Whole>>;

class NestFollower : public Executor {
public:
  NestFollower(Width width, Wholes& wholes) : Executor(width), wholes(wholes) {}

  std::size_t step(llvm::ArrayRef<Stmt> code, Path& path, Other other) override {
    const auto* loop = code.front().as<Loop>();
    if (loop == nullptr || loop->hasShortcut || usualShift(loop->body).value_or(0) != 0 ||
        path.track.outcome(path.track.valueAt(loop->offset)) == false)
      return Executor::step(code, path, other);
    const auto [entry, isNew] = wholes.try_emplace(loop);
    if (isNew) {
      NestFollower inner(width, wholes);
      if (const std::optional<Track> trip = followRound(inner, *loop, width))
        entry->second = wholeOf(*trip, loop->offset);
    }
    if (!entry->second)
      return Executor::step(code, path, other);
    hasNest = true;
    return pass(*entry->second, path.track) ? 1 : 0;
  }

  bool hasNest = false;

private:
  static bool pass(const Whole& whole, Track& track) {
    for (const auto& [offset, value] : whole.guesses)
      if (!track.guessZero(track.valueAt(offset) - value))
        return false;
    track.passGuard(whole.condition);
    track.apply(whole.cells);
    return true;
  }

  Wholes& wholes;
};

class PathFollower : public Executor {
public:
  PathFollower(Width width, Choices& choices) : Executor(width), choices(choices) {}

private:
  std::optional<bool> outcome(const Expr& value, Track& track) override {
    if (track.outcome(value))
      return track.outcome(value);
    if (const Expr tested = track.withGuesses(value); tested.op() == Op::Cell && choices.choose())
      track.guess(tested.offset(), 0);
    else
      track.require(value, true);
    return track.outcome(value);
  }

  Choices& choices;
};

} // namespace

Trip tripOf(const Track& track, Offset tested) {
  return tripOf(track.changes(), track.condition * track.checked.isInside(track.cells.width()),
                tested);
}

std::optional<Summary> closedFormOf(const Track& trip, Offset tested) {
  const Summary changes = trip.changes();
  const Expr step = changes.deltaOf(tested);
  if (!step.isConstant() || step.number() % 2 == 0 || changes.changesAnyCellOf(trip.guard()))
    return std::nullopt;
  const std::optional<Block> code = closedForm({changes, tested, step.number()}, {});
  return code ? summarize(*code, changes.width()) : std::nullopt;
}

std::optional<Track> followNest(const Loop& loop, Width width) {
  Wholes wholes;
  NestFollower follower(width, wholes);
  std::optional<Track> trip = followRound(follower, loop, width);
  return follower.hasNest ? std::move(trip) : std::nullopt;
}

std::vector<Track> balancedPaths(const Loop& loop, Width width) {
  std::vector<Track> paths;
  Choices choices;
  std::size_t tried = 0;
  do {
    PathFollower follower(width, choices);
    std::optional<Track> path = followRound(follower, loop, width);
    if (path && llvm::none_of(paths, [&](auto& old) { return old.changes() == path->changes(); }))
      paths.push_back(std::move(*path));
  } while (++tried < budgets::pathsTried && choices.advance());
  return paths;
}

} // namespace bfaot::passes
