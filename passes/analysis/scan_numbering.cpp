#include "passes/analysis/scan_numbering.h"

#include "ir/sweep.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Wherever the pointer stands after a move of unknown length is a new base.
struct Address {
  std::size_t base = 0;
  Offset offset = 0;

  Address operator+(Offset distance) const { return {base, offset + distance}; }
  bool operator==(const Address&) const = default;
};

struct Base {
  /// It lies at one of these distances from an earlier one.
  std::size_t parent = 0;
  Offsets distance;
};

struct End : RunEnd {
  Address cell;

  bool operator==(const End&) const = default;
};

/// `ends[1]` lies one or more strides from `ends[0]`.
struct Run {
  std::array<End, 2> ends;
  Offset stride;
  Value target;

  /// From that end into the run.
  Offset inward(std::size_t side) const { return side == 0 ? stride : -stride; }
  bool operator==(const Run&) const = default;
};

/// Whether the store leaves no zero in a lane of its own.
bool fillsLane(const Store& store, const Sweep& sweep, Offset tested) {
  const auto isInLane = [&](Offset offset) { return (offset - store.offset) % sweep.stride == 0; };
  return (store.value.isConstant() ? !store.value.is(0) : store.value.isCell(tested)) &&
         !isInLane(tested) && llvm::count_if(sweep.trip.stores, [&](const Store& each) {
                                return isInLane(each.offset);
                              }) == 1;
}

class Numbering {
public:
  explicit Numbering(EffectsCache& effects) : effects(effects) {}

  Reuses pass(const Block& block, std::size_t firstIndex) {
    Reuses reuses;
    for (const auto& [index, stmt] : llvm::enumerate(block))
      if (const std::optional<End> end = pass(stmt, firstIndex + index))
        reuses.emplace(firstIndex + index, *end);
    return reuses;
  }

  /// Keeps the runs that one more trip leaves as they are, so by induction every trip does.
  Reuses passLaterTrips(const Block& trip) {
    while (!runs.empty()) {
      Numbering next = *this;
      const Reuses reuses = next.pass(trip, trip.size());
      if (next.pointer != pointer)
        break;
      if (std::erase_if(runs,
                        [&](const Run& run) { return !llvm::is_contained(next.runs, run); }) == 0)
        return reuses;
    }
    return {};
  }

private:
  std::optional<End> pass(const Stmt& stmt, std::size_t index) {
    if (const auto* let = stmt.as<Let>(); let != nullptr && actsAsScan(stmt)) {
      // Only the scan moves, so its ends can be named before and after the whole statement.
      std::optional<End> reused;
      for (const Stmt& inner : let->body)
        if (const std::optional<End> end = pass(inner, index))
          reused = end;
      return reused;
    }
    const auto* scan = stmt.as<Scan>();
    if (scan != nullptr && scan->mark == 0 && !scan->bounded)
      return passScan(*scan, index);
    if (const auto* move = stmt.as<Move>()) {
      pointer = pointer + move->distance;
      return std::nullopt;
    }
    const auto* loop = stmt.as<Loop>();
    const std::optional<Offset> stride = loop != nullptr ? strideOfIntactLane(*loop) : std::nullopt;
    const Address start = pointer;
    const std::optional<Sweep> sweep = loop != nullptr ? asSweep(loop->body) : std::nullopt;
    if (!runs.empty() || stride || sweep)
      apply(effects.of(stmt));
    if (sweep)
      for (const Store& store : sweep->trip.stores)
        if (fillsLane(store, *sweep, loop->offset))
          open(start, store.offset, sweep->stride, 0, index, false);
    if (stride)
      open(start, loop->offset, *stride, 0, index);
    return std::nullopt;
  }

  /// For a moving loop that leaves the cells which it has tested other than zero.
  std::optional<Offset> strideOfIntactLane(const Loop& loop) {
    const Effects& trip = effects.of(loop.body);
    const Offset stride = trip.fixedShift().value_or(0);
    const auto clearsLane = [&](const auto& change) {
      return change.second.mayStore(0) &&
             Offsets(-stride).repeated().contains(change.first - loop.offset);
    };
    return stride == 0 || llvm::any_of(trip.changes, clearsLane) ? std::nullopt
                                                                 : std::optional(stride);
  }

  void open(Address start, Offset tested, Offset stride, Value target, std::size_t index,
            bool hasStopped = true) {
    if (runs.size() == budgets::runsRemembered)
      runs.erase(runs.begin());
    runs.push_back({{End{{false, index, tested - stride}, start + (tested - stride)},
                     End{{hasStopped, index + 1, tested}, pointer + tested}},
                    stride,
                    target});
  }

  std::optional<End> passScan(const Scan& scan, std::size_t index) {
    const Address start = pointer;
    const Offsets steps = Offsets(scan.stride).repeated();
    for (Run& run : llvm::reverse(runs)) {
      const std::size_t side = scan.stride == run.stride ? 0 : 1;
      if (run.target != scan.target || run.inward(side) != scan.stride ||
          run.ends[side].cell + scan.stride != start + scan.offset)
        continue;
      End& end = run.ends[1 - side];
      const End reused = end;
      pointer = end.cell + -scan.offset;
      if (!end.isTarget) {
        move(steps);
        end = {{true, index + 1, scan.offset}, pointer + scan.offset};
      }
      return reused;
    }
    move(steps);
    open(start, scan.offset, scan.stride, scan.target, index);
    return std::nullopt;
  }

  void move(const Offsets& distances) {
    if (distances.only()) {
      pointer = pointer + *distances.only();
      return;
    }
    bases.push_back({pointer.base, distances + pointer.offset});
    pointer = {bases.size() - 1, 0};
  }

  Offsets between(Address from, Address to) const {
    Offsets distance = to.offset - from.offset;
    for (std::size_t steps = 0; from.base != to.base; ++steps) {
      if (steps == budgets::scansNamed)
        return Offsets::any();
      std::size_t& later = to.base > from.base ? to.base : from.base;
      distance =
          to.base > from.base ? distance + bases[later].distance : distance - bases[later].distance;
      later = bases[later].parent;
    }
    return distance;
  }

  void apply(const Effects& code) {
    // No place can be named across a jump, nor while a ring turns.
    if (code.shiftAtJumps || code.lanesCleared.isAll())
      runs.clear();
    for (const Offsets& cells : code.lanesCleared.parts())
      store(cells, {Change::Kind::Sets, 0, false});
    for (const Offsets& cells : code.lanesFilled.parts())
      store(cells, {}, true);
    for (const auto& [offset, change] : code.changes)
      store(offset, change);
    for (const auto& [offset, change] : code.changes)
      lengthen(pointer + offset, change);
    move(code.shift);
  }

  void store(const Offsets& cells, const Change& change, bool isNonZero = false) {
    std::erase_if(runs, [&](Run& run) {
      bool mayBeWithin = true;
      for (const auto& [side, end] : llvm::enumerate(run.ends)) {
        const Offsets fromEnd = between(end.cell, pointer) + cells;
        const Offset inward = run.inward(side);
        mayBeWithin = mayBeWithin && fromEnd.meets(Offsets(inward).repeated() + inward);
        const bool isSure = fromEnd.only() == 0 && change.always;
        if (fromEnd.contains(0))
          end.isTarget = change.kind == Change::Kind::Sets && change.value == run.target &&
                         (end.isTarget || isSure);
      }
      return mayBeWithin && change.mayStore(run.target) && !(isNonZero && run.target == 0);
    });
  }

  /// An end that is surely not the target becomes part of the run.
  void lengthen(Address cell, const Change& change) {
    for (Run& run : runs)
      for (const auto& [side, end] : llvm::enumerate(run.ends))
        if (end.cell == cell && change.always && !change.mayStore(run.target))
          end = {{false, end.since, end.offset - run.inward(side)}, cell + -run.inward(side)};
  }

  EffectsCache& effects;
  std::vector<Base> bases = {{}};
  std::vector<Run> runs;
  Address pointer;
};

bool hasScan(const Block& block) {
  return llvm::any_of(block, actsAsScan);
}

} // namespace

bool actsAsScan(const Stmt& stmt) {
  const auto* let = stmt.as<Let>();
  if (let == nullptr)
    return stmt.is<Scan>();
  return llvm::count_if(let->body, std::not_fn(std::mem_fn(&Stmt::is<Assign>))) == 1 &&
         llvm::any_of(let->body, std::mem_fn(&Stmt::is<Scan>));
}

Reuses findReuses(const Block& block, EffectsCache& effects) {
  return hasScan(block) ? Numbering(effects).pass(block, 0) : Reuses();
}

Reuses findReusesInLaterTrips(const Block& trip, EffectsCache& effects) {
  if (!hasScan(trip))
    return {};
  Numbering numbering(effects);
  numbering.pass(trip, 0);
  const Reuses reuses = numbering.passLaterTrips(trip);
  const auto isInvariant = [&](const auto& reuse) { return reuse.second.since <= trip.size(); };
  return llvm::any_of(reuses, isInvariant) ? reuses : Reuses();
}

} // namespace bfaot::passes
