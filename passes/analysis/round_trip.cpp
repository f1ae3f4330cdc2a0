#include "passes/analysis/round_trip.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/footprint.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A stay that reaches fewer records back than this would leave few walks to speed up.
constexpr Offset fewestTrips = 16;

bool inOneLane(Offset a, Offset b, Offset stride) {
  return (a - b) % stride == 0;
}

/// Whether the carried cells of a lane are just those from the hindmost store on.
bool isCompact(const MovingLoop& loop) {
  return llvm::all_of(loop.carried, [&](Offset offset) {
    return loop.left.contains(offset) || loop.carried.contains(offset - loop.stride);
  });
}

bool shiftsLane(const MovingLoop& loop, Offset left) {
  return loop.carried.contains(left) && loop.left.at(left).isCell(loop.freshAhead(left));
}

/// What the stay does, exactly if it is arithmetic, and else in outline.
struct Stay {
  Footprint cells;
  std::optional<Summary> arithmetic = std::nullopt;
  Stretch checked = {};
  std::optional<std::size_t> innerGuard = std::nullopt;

  /// The cells in which it may leave anything but zero.
  Lanes filled() const {
    if (!arithmetic)
      return cells.stored;
    std::vector<Offsets> offsets;
    for (const auto& [offset, value] : arithmetic->changes())
      if (!value.is(0))
        offsets.emplace_back(offset);
    return Lanes(std::move(offsets));
  }

  /// In terms of the cells before the stay, for an expression from its last pointer.
  std::optional<Expr> before(const Expr& after) const {
    if (arithmetic)
      return arithmetic->after(shifted(after, cells.shift));
    Expr value = shifted(cells.atEnd.simplify(after), cells.shift);
    if (anyCell(value, [&](Offset read) { return cells.stored.contains(read); }))
      return std::nullopt;
    return value;
  }
};

std::optional<Stay> asArithmetic(const Block& code, const std::map<Offset, Value>& known,
                                 Width width) {
  Track start(width);
  for (const auto& [offset, value] : known)
    start.guess(offset, value);
  std::optional<Track> track = isLight(code) ? followCode(code, std::move(start)) : std::nullopt;
  if (!track || !track->condition.is(1))
    return std::nullopt;
  Stay stay{{track->guesses, {}, {}, track->pointer, {}}, track->cells, track->checked};
  for (const auto& [offset, value] : track->cells.changes()) {
    if (contains(value, Op::Inside))
      return std::nullopt;
    stay.cells.stored.add(Offsets(offset));
    forEachCell(value, [&](Offset read) { stay.cells.read.add(Offsets(read)); });
  }
  return stay;
}

class Matcher {
public:
  Matcher(const Outbound& out, const Program& program, llvm::ArrayRef<RoutineSummary> routines)
      : out(out), stride(out.loop.stride), width(program.machine.width), program(program),
        routines(routines) {
    const Summary arrival = out.loop.phase.after(*out.loop.phase.length());
    for (const Offset offset : out.loop.carried)
      if (const Expr value = out.loop.phase.settled(arrival.valueOf(offset)); value.isConstant())
        known[offset] = value.number();
  }

  std::optional<RoundTrip> match(Block code, const WalkBack& walk, const Expr& trips) {
    const Loop& back = walk.loop;
    const std::size_t written = code.size();
    if (walk.bias != 0)
      code.push_back(storeStmt(back.offset, cell(width, back.offset) - walk.bias, {}));
    for (std::size_t peeled = 0; peeled <= budgets::tripsFollowed.limit; ++peeled) {
      const std::optional<Stay> stay = analyse(code, written);
      if (!stay)
        break;
      const Offset tested = stay->cells.shift + back.offset;
      const auto mark = llvm::find_if(out.filled, [&](const auto& lane) {
        return lane.second != 0 && inOneLane(lane.first, tested, stride);
      });
      const bool followsMarks = mark != out.filled.end() && !walk.passesZeros;
      if (!followsMarks || tested == mark->first - stride)
        return matchBack(std::move(code), *stay, walk, followsMarks, trips);
      // The stay may have made a mark of its own.
      const std::optional<Expr> value = stay->before(cell(width, back.offset));
      if (!value || !value->isConstant() || value->is(0))
        break;
      append(code, back.body);
    }
    return std::nullopt;
  }

private:
  /// The statements after the `written` ones are trips back.
  std::optional<Stay> analyse(Block code, std::size_t written) const {
    if (std::optional<Stay> stay = asArithmetic(code, known, width))
      return stay;
    std::optional<std::size_t> innerGuard;
    for (const auto& [index, stmt] : llvm::enumerate(code)) {
      // Such a guard speaks of cells that cannot be guessed from here.
      If* guard = stmt.is<If>() || innerGuard || index >= written ? nullptr : guardAtEnd(stmt);
      // What follows will stand within its names.
      if (guard != nullptr && firstFreeName(llvm::ArrayRef(code).drop_front(index + 1)) == 0) {
        guard->otherwise = blockOf(Stmt{Jump{constant(width, 0)}});
        innerGuard = index;
      }
    }
    // Its fallback has to make the stores that were left out, which is easy only for constants.
    if (innerGuard && !out.shifted.empty())
      return std::nullopt;
    std::optional<Footprint> cells = footprintOf(std::move(code), known, program, routines);
    return cells ? std::optional(Stay{std::move(*cells), {}, {}, innerGuard}) : std::nullopt;
  }

  std::optional<RoundTrip> matchBack(Block code, const Stay& stay, const WalkBack& walk,
                                     bool followsMarks, const Expr& trips) {
    const Offset shift = stay.cells.shift;
    std::map<Offset, Value> marks;
    for (const auto& [first, value] : out.filled)
      if (value != 0)
        marks[first - stride - shift] = value;
    std::map<Offset, Value> found = marks;
    if (walk.passesZeros && !found.emplace(walk.loop.offset, 0).second)
      return std::nullopt;
    std::optional<MovingLoop> back = asMovingLoop(walk.loop, width, found);
    if (!back || back->stride != -stride || !isCompact(*back))
      return std::nullopt;
    const bool mayGoOn = back->phase.limits.empty();
    if (!mayGoOn && (followsMarks || !back->phase.finishes(walk.loop.offset)))
      return std::nullopt;

    afterStay = back->phase.guard();
    if (!mayGoOn)
      afterStay = afterStay * isZero(*back->phase.length() - trips);
    if (!undoesShifts(*back, shift) || !undoesMarks(*back, marks, shift))
      return std::nullopt;
    const std::optional<Expr> required = stay.before(afterStay);
    if (!required)
      return std::nullopt;
    Expr atFarEnd = *required;
    for (const auto& [offset, value] : stay.cells.guesses)
      atFarEnd = atFarEnd * isZero(cell(width, offset) - value);

    Lanes touched = stay.cells.read;
    touched.add(stay.cells.stored);
    forEachCell(atFarEnd, [&](Offset read) { touched.add(Offsets(read)); });
    for (const Offset offset : back->carried)
      touched.add(Offsets(offset + shift));
    for (const auto& [first, value] : out.loop.left)
      // Zeros over blank cells are on the tape whether they are stored or not.
      if ((out.shifts(first) || out.filled.at(first) != 0) && !staysAhead(touched, first))
        return std::nullopt;
    for (const Offset first : foundBlank)
      if (!staysAhead(stay.filled(), first))
        return std::nullopt;

    const Stretch checked =
        out.loop.checked.with(back->checked.from(-shift).with(stay.checked).from(-stride));
    Assign rebias;
    if (walk.bias != 0)
      rebias.stores.push_back({walk.loop.offset, cell(width, walk.loop.offset) + walk.bias});
    return RoundTrip{std::move(*back),  mayGoOn,
                     std::move(rebias), std::move(code),
                     stay.arithmetic,   shift,
                     std::move(blank),  checked,
                     stay.innerGuard,   atHome * stay.checked.isInside(width),
                     atFarEnd};
  }

  /// Both carry the same cells in each lane that either shifts.
  bool undoesShifts(const MovingLoop& back, Offset shift) const {
    for (const auto& [left, value] : back.left)
      if (out.shifts(left + shift) ? !shiftsLane(back, left) : shiftsLane(back, left))
        return false;
    const auto isInBoth = [&](Offset offset) {
      return !out.shifts(offset) ||
             (out.loop.carried.contains(offset) && back.carried.contains(offset - shift));
    };
    return llvm::all_of(out.loop.carried, isInBoth) &&
           llvm::all_of(back.carried, [&](Offset offset) { return isInBoth(offset + shift); });
  }

  /// In every other lane, the walk back finds what it expects and leaves zeros.
  bool undoesMarks(const MovingLoop& back, std::map<Offset, Value> marks, Offset shift) {
    std::set<Offset> found = back.blank;
    for (const auto& [left, value] : back.left) {
      if (shiftsLane(back, left))
        continue;
      const Offset fresh = back.freshAhead(left);
      if (!replace(value, cell(width, fresh), constant(width, 0)).is(0))
        return false;
      if (marks.erase(fresh) == 0)
        found.insert(fresh);
    }
    return marks.empty() &&
           llvm::all_of(found, [&](Offset fresh) { return requireBlank(fresh, shift); });
  }

  /// For the cells that the walk back finds at this offset.
  bool requireBlank(Offset fresh, Offset shift) {
    const Offset first = fresh + shift + stride;
    const auto lane = llvm::find_if(
        out.loop.left, [&](const auto& left) { return inOneLane(left.first, first, stride); });
    if (lane == out.loop.left.end()) {
      blank.insert(first);
      foundBlank.insert(first);
      return true;
    }
    const Offset ahead = (first - lane->first) / stride;
    if (out.shifts(first) || out.filled.at(lane->first) != 0 ||
        budgets::cellsGuessed.isPassedBy(std::abs(ahead)))
      return false;
    foundBlank.insert(ahead < 0 ? first : lane->first);
    // The walk out has left zeros there, but for a few records at one end.
    for (Offset record = ahead; record < 0; ++record)
      atHome = atHome * isZero(cell(width, lane->first + (record * stride)));
    for (Offset record = 0; record < ahead; ++record)
      afterStay = afterStay * isZero(cell(width, lane->first + (record * stride) - shift));
    return true;
  }

  /// Requires so few trips that none of the cells is in the lane between `first`, as it is at home,
  /// and the same offset at the far end.
  bool staysAhead(const Lanes& cells, Offset first) {
    const Expr trips = *out.loop.phase.length();
    const auto isReached = [&](Value records) {
      return cells.meets(Offsets(-stride).repeated(records - 1) + (first - stride));
    };
    if (!isReached(trips.upperBound()))
      return true;
    Value most = 0;
    for (Value step = Value{1} << 15; step > 0; step /= 2)
      most += isReached(most + step) ? 0 : step;
    atHome = atHome * less(trips, constant(width, most + 1));
    return most >= fewestTrips;
  }

  const Outbound& out;
  Offset stride;
  Width width;
  const Program& program;
  llvm::ArrayRef<RoutineSummary> routines;
  /// The carried cells that arrive as constants.
  std::map<Offset, Value> known;
  /// Lanes that the walk back needs blank: those that the walk out does not vouch for, and all.
  std::set<Offset> blank;
  std::set<Offset> foundBlank;
  Expr atHome = constant(width, 1);
  Expr afterStay = constant(width, 1);
};

/// As `[+ carry <<-]`: it adds to each cell before it tests it, so it seeks a marker.
WalkBack withoutBias(Loop loop, Width width) {
  const std::optional<Track> trip = followCode(loop.body, Track(width));
  if (!trip || trip->pointer == 0)
    return {std::move(loop)};
  const Expr bias = trip->cells.deltaOf(loop.offset + trip->pointer);
  if (!bias.isConstant() || bias.is(0))
    return {std::move(loop)};
  const Expr tested = cell(width, loop.offset);
  loop.body.insert(loop.body.begin(), storeStmt(loop.offset, tested + bias, {}));
  loop.body.push_back(storeStmt(loop.offset, tested - bias, {}));
  return {std::move(loop), true, bias.number()};
}

} // namespace

bool Outbound::shifts(Offset cell) const {
  return llvm::any_of(shifted, [&](Offset first) { return inOneLane(first, cell, loop.stride); });
}

std::optional<Outbound> asOutbound(const Loop& loop, Width width) {
  std::optional<MovingLoop> moving = asMovingLoop(loop, width);
  if (!moving || !moving->phase.finishes(loop.offset) || !isCompact(*moving))
    return std::nullopt;
  Outbound out{*moving, {}, {}, moving->blank};
  for (const auto& [left, value] : moving->left) {
    if (shiftsLane(*moving, left)) {
      out.shifted.insert(left);
      continue;
    }
    const Offset fresh = moving->freshAhead(left);
    const Expr onBlank = replace(value, cell(width, fresh), constant(width, 0));
    if (!onBlank.isConstant())
      return std::nullopt;
    out.filled[left] = onBlank.number();
    out.blank.insert(fresh);
  }
  return out;
}

std::optional<WalkBack> asWalkBack(const Stmt& stmt, Width width) {
  if (const auto* loop = stmt.as<Loop>())
    return isLight(loop->body) && firstFreeName(stmt) == 0
               ? std::optional(withoutBias(*loop, width))
               : std::nullopt;
  const auto* scan = stmt.as<Scan>();
  // A scan with very long strides ends with a check, which only a scan that moves makes.
  if (const auto* entered = stmt.as<If>();
      entered != nullptr && entered->otherwise.empty() && entered->then.size() == 2 &&
      entered->then.front().is<Scan>() && entered->then.back().is<Check>() &&
      entered->condition.isCell(entered->then.front().as<Scan>()->offset) &&
      entered->condition.isCell(entered->then.back().as<Check>()->offset)) {
    std::optional<WalkBack> walk = asWalkBack(entered->then.front(), width);
    if (!walk || walk->passesZeros)
      return std::nullopt;
    walk->loop.body.push_back(entered->then.back());
    return walk;
  }
  // It erases marks, or else seeks a marker.
  if (scan == nullptr || (scan->mark == 0) == (scan->target == 0))
    return std::nullopt;
  WalkBack walk{asLoop(*scan, width), scan->target != 0};
  if (scan->bounded)
    walk.loop.body.insert(walk.loop.body.begin(), {Check{scan->offset}});
  return walk;
}

std::optional<RoundTrip> asRoundTrip(const Outbound& out, llvm::ArrayRef<Stmt> stay,
                                     const WalkBack& back, const Expr& trips,
                                     const Program& program,
                                     llvm::ArrayRef<RoutineSummary> routines) {
  return jumpsOut(stay) ? std::nullopt
                        : Matcher(out, program, routines).match(stay.vec(), back, trips);
}

If* guardAtEnd(Stmt& stmt) {
  If* found = hasFallback(stmt) ? stmt.as<If>() : nullptr;
  if (stmt.is<Let>() || stmt.is<Survey>() || stmt.is<Place>())
    forEachBlock(stmt,
                 [&](Block& body) { found = body.empty() ? nullptr : guardAtEnd(body.back()); });
  return found;
}

} // namespace bfaot::passes
