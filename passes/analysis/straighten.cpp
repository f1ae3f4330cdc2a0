#include "passes/analysis/straighten.h"

#include "passes/analysis/facts.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Paths that have not met after this many statements are not going to.
constexpr std::size_t longestSplit = 6;
constexpr unsigned mostTrips = 3;
constexpr std::size_t mostAssumed = 16;
constexpr std::size_t mostCells = 64;
/// Statements visited, over all attempts.
constexpr int mostWork = 20'000;

/// One way through the code, and the new code for it.
struct Track {
  Facts facts;
  Offset pointer = 0;
  /// For each cell stored to, by its offset at the start: the constant it has gained, if any.
  std::map<Offset, std::optional<Value>> gained = {};
  Block code = {};

  Track branch() const { return {facts, pointer, gained, {}}; }

  /// Returns whether anything was known here that is not on the other track.
  bool merge(const Track& other) {
    bool lost = facts.merge(other.facts);
    for (const auto& [offset, unused] : other.gained)
      gained.try_emplace(offset, 0);
    for (auto& [offset, gain] : gained) {
      const auto theirs = other.gained.find(offset);
      if (gain && gain != (theirs == other.gained.end() ? 0 : theirs->second)) {
        gain.reset();
        lost = true;
      }
    }
    return lost;
  }
};

/// Every member returns false, or no statements, if the attempt has failed or must start over.
class Straightener {
public:
  explicit Straightener(Width width) : width(width) {}

  std::optional<Straightened> run(llvm::ArrayRef<Stmt> code) {
    // An earlier result stays true when later assumptions lead nowhere.
    std::optional<Straightened> longest;
    do {
      assumedAnew = false;
      Track track;
      for (const auto& [offset, value] : assumed)
        track.facts.set(offset, Fact::exactly(value));
      std::size_t done = 0;
      std::size_t met = 0;
      std::size_t codeWhenMet = 0;
      while (done < std::min(code.size(), met + (2 * longestSplit))) {
        const std::size_t meetingsBefore = meetings;
        const std::size_t taken = step(code.drop_front(done), track, false);
        if (taken == 0)
          break;
        done += taken;
        if (meetings != meetingsBefore)
          std::tie(met, codeWhenMet) = std::pair(done, track.code.size());
      }
      track.code.resize(codeWhenMet);
      if (met > (longest ? longest->length : 0))
        longest = {assumed, std::move(track.code), met};
      if (assumedAnew)
        assumed.insert(newAssumption);
    } while (assumedAnew && assumed.size() <= mostAssumed);
    return longest;
  }

private:
  bool followBlock(llvm::ArrayRef<Stmt> block, Track& track) {
    while (!block.empty()) {
      const std::size_t taken = step(block, track, false);
      if (taken == 0)
        return false;
      block = block.drop_front(taken);
    }
    return true;
  }

  /// Returns how many statements it has followed. While `apart`, the pointer may not split again.
  std::size_t step(llvm::ArrayRef<Stmt> code, Track& track, bool apart) {
    const Stmt& stmt = code.front();
    if (--workLeft < 0 || track.gained.size() > mostCells)
      return 0;
    if (const auto* loop = stmt.as<Loop>())
      return stepLoop(*loop, code, track, apart);
    if (const auto* scan = stmt.as<Scan>())
      return scan->target == 0 ? stepLoop(asLoop(*scan, width), code, track, apart) : 0;
    if (const auto* branch = stmt.as<If>())
      return stepIf(*branch, code, track, apart);
    if (stmt.is<Detour>() || stmt.is<Data>())
      return 0;
    passSimple(stmt, track);
    return 1;
  }

  void passSimple(const Stmt& stmt, Track& track) const {
    if (const auto* assign = stmt.as<Assign>()) {
      track.facts.apply(*assign);
      for (const Store& store : assign->stores) {
        std::optional<Value>& gain =
            track.gained.try_emplace(track.pointer + store.offset, 0).first->second;
        const std::optional<Value> added = addedConstant(store);
        gain = gain && added ? std::optional(width.wrap(*gain + *added)) : std::nullopt;
      }
    } else if (const auto* move = stmt.as<Move>()) {
      track.facts.move(move->distance);
      track.pointer += move->distance;
    } else if (const auto* read = stmt.as<Read>()) {
      track.facts.set(read->offset, {});
      track.gained[track.pointer + read->offset].reset();
    }
    track.code.push_back(stmt);
  }

  std::size_t stepIf(const If& branch, llvm::ArrayRef<Stmt> code, Track& track, bool apart) {
    const Fact condition = track.facts.about(track.facts.simplify(branch.condition));
    if (condition.isZero() || condition.isNonZero())
      return followBlock(condition.isZero() ? branch.otherwise : branch.then, track) ? 1 : 0;
    Track taken = track.branch();
    Track skipped = track.branch();
    taken.facts.learn(branch.condition, true);
    skipped.facts.learn(branch.condition, false);
    if (!followBlock(branch.then, taken) || !followBlock(branch.otherwise, skipped))
      return 0;
    if (taken.pointer != skipped.pointer && branch.condition.op() != Op::Cell)
      return 0;
    if (taken.pointer != skipped.pointer && apart)
      return assumeAtStart(track, branch.condition.offset(), false);
    return meet({branch.condition, {}, {}, branch.guarded}, code, taken, skipped, track);
  }

  std::size_t stepLoop(const Loop& loop, llvm::ArrayRef<Stmt> code, Track& track, bool apart) {
    const Fact entry = track.facts.at(loop.offset);
    if (entry.isZero())
      return 1;
    const Expr tested = cell(width, loop.offset);
    Track taken = track.branch();
    taken.facts.learn(tested, true);
    if (!followBlock(loop.body, taken))
      return 0;
    if (taken.pointer == track.pointer && !taken.facts.at(loop.offset).isZero())
      return followBalanced(loop, code.front().span, std::move(taken), track) ? 1 : 0;
    if (taken.pointer != track.pointer && apart && !entry.isNonZero())
      return assumeAtStart(track, loop.offset, false);

    for (unsigned trips = 1; !taken.facts.at(loop.offset).isZero(); ++trips) {
      if (!taken.facts.at(loop.offset).isNonZero())
        return assumeAtStart(taken, loop.offset, true);
      if (trips == mostTrips || !followBlock(loop.body, taken))
        return 0;
    }
    if (entry.isNonZero()) {
      append(track.code, std::exchange(taken.code, {}));
      taken.code = std::move(track.code);
      track = std::move(taken);
      return 1;
    }
    Track skipped = track.branch();
    skipped.facts.learn(tested, false);
    return meet({tested, {}, {}}, code, taken, skipped, track);
  }

  /// Goes round until what is known at the top of the loop holds for every trip.
  bool followBalanced(const Loop& loop, Span span, Track trip, Track& track) {
    const Expr tested = cell(width, loop.offset);
    while (track.merge(trip)) {
      trip = track.branch();
      trip.facts.learn(tested, true);
      if (!followBlock(loop.body, trip) || trip.pointer != track.pointer)
        return false;
    }
    track.code.push_back({Loop{loop.offset, std::move(trip.code)}, span});
    track.facts.learn(tested, false);
    return true;
  }

  /// Carries both arms of the first statement on until they are at one cell, and joins them there.
  std::size_t meet(If choice, llvm::ArrayRef<Stmt> code, Track& taken, Track& skipped,
                   Track& track) {
    // The mark of the idiom. A loop that stops on a cell which nothing has set is a sweep over
    // data, and a guard that assumes it to be short would fail.
    const auto standsOnFlag = [&] {
      return taken.gained.contains(taken.pointer + choice.condition.offset());
    };
    if (taken.pointer != skipped.pointer && !standsOnFlag())
      return 0;
    std::size_t done = 1;
    for (; taken.pointer != skipped.pointer; ++done)
      if (done == std::min(code.size(), longestSplit) ||
          step(code.drop_front(done), taken, true) == 0 ||
          step(code.drop_front(done), skipped, true) == 0)
        return 0;
    meetings += done > 1 ? 1 : 0;

    choice.then = std::exchange(taken.code, {});
    choice.otherwise = std::move(skipped.code);
    track.code.push_back({std::move(choice), join(code.front().span, code[done - 1].span)});
    taken.merge(skipped);
    taken.code = std::move(track.code);
    track = std::move(taken);
    return done;
  }

  /// Assumes that the cell started as zero, or as whatever makes it zero here, and starts over.
  std::size_t assumeAtStart(const Track& track, Offset offset, bool zeroHere) {
    const Offset position = track.pointer + offset;
    const auto found = track.gained.find(position);
    const std::optional<Value> gain = found == track.gained.end() ? 0 : found->second;
    assumedAnew = gain && !assumed.contains(position);
    if (assumedAnew)
      newAssumption = {position, zeroHere ? width.wrap(-*gain) : 0};
    return 0;
  }

  Width width;
  std::map<Offset, Value> assumed;
  std::pair<Offset, Value> newAssumption;
  bool assumedAnew = false;
  std::size_t meetings = 0;
  int workLeft = mostWork;
};

} // namespace

std::optional<Straightened> straighten(llvm::ArrayRef<Stmt> code, Width width) {
  return Straightener(width).run(code);
}

} // namespace bfaot::passes
