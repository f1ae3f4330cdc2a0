// reuse-scans: value numbering for scans. One that would pass a run of cells which an earlier scan
// or moving loop has tested goes straight to the run's other end, whose address has been kept.
//
// No cell within a run is the target, and a run is forgotten at any store that may alias one and
// make it so. The scan stays, from that other end on, unless the cell there is known to stop it.
// Only equality matters here, so this holds for every width.
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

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

/// A cell just outside a run.
struct End {
  Address cell;
  bool isTarget;
  /// It can be named before this statement, as the cell at `offset`.
  std::size_t since;
  Offset offset;
};

/// `ends[1]` lies one or more strides from `ends[0]`.
struct Run {
  std::array<End, 2> ends;
  Offset stride;
  Value target;

  /// From that end into the run.
  Offset inward(std::size_t side) const { return side == 0 ? stride : -stride; }
};

/// Finds the reuses among the statements of one block.
class Numbering {
public:
  explicit Numbering(EffectsCache& effects) : effects(effects) {}

  std::optional<End> pass(const Stmt& stmt, std::size_t index) {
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
    if (!runs.empty() || stride)
      apply(effects.of(stmt));
    if (stride)
      open(start, loop->offset, *stride, 0, index);
    return std::nullopt;
  }

private:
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

  void open(Address start, Offset tested, Offset stride, Value target, std::size_t index) {
    if (runs.size() == budgets::runsRemembered)
      runs.erase(runs.begin());
    runs.push_back({{End{start + (tested - stride), false, index, tested - stride},
                     End{pointer + tested, true, index + 1, tested}},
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
        end = {pointer + scan.offset, true, index + 1, scan.offset};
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
          end = {cell + -run.inward(side), false, end.since, end.offset - run.inward(side)};
  }

  EffectsCache& effects;
  std::vector<Base> bases = {{}};
  std::vector<Run> runs;
  Address pointer;
};

class Reuser {
public:
  Reuser(Width width, Context& context)
      : width(width), context(context), effects(width, context.routines) {}

  void run(Block& block) {
    // All questions are asked before any block changes, as the cache of effects requires.
    Reuses reuses;
    if (llvm::any_of(block, std::mem_fn(&Stmt::is<Scan>))) {
      Numbering numbering(effects);
      for (const auto& [index, stmt] : llvm::enumerate(block))
        if (const std::optional<End> end = numbering.pass(stmt, index))
          reuses.emplace(index, *end);
    }
    for (Stmt& stmt : block)
      forEachBlock(stmt, [&](Block& inner) { run(inner); });
    if (!reuses.empty())
      block = rewritten(block, reuses);
  }

private:
  /// By the index of the scan.
  using Reuses = std::map<std::size_t, End>;

  /// Each place is named for the statements up to the last goto of those whose stretches overlap.
  Block rewritten(Block& block, const Reuses& reuses) {
    const Name first = firstFreeName(block);
    std::map<std::size_t, std::size_t> lastUse;
    for (const auto& [index, end] : reuses)
      lastUse[end.since] = index;

    std::vector<Block> open(1);
    std::map<std::size_t, Name> names;
    std::size_t closesAt = 0;
    for (auto [index, stmt] : llvm::enumerate(block)) {
      if (const auto found = lastUse.find(index);
          found != lastUse.end() && names.size() < budgets::scansNamed) {
        const Name name = first + static_cast<Name>(names.size());
        names[index] = name;
        open.emplace_back();
        closesAt = std::max(closesAt, found->second);
      }
      const auto reuse = reuses.find(index);
      Block rest = blockOf(std::move(stmt));
      if (reuse != reuses.end() && names.contains(reuse->second.since))
        goToEnd(reuse->second, names.at(reuse->second.since), rest, open.back());
      if (index == closesAt)
        close(open, first, names);
      append(open.back(), std::move(rest));
    }
    return std::move(open.front());
  }

  /// `rest` is the scan, and is emptied if that has nothing left to do.
  void goToEnd(const End& end, Name name, Block& rest, Block& code) {
    Scan& scan = *rest.front().as<Scan>();
    const Span span = rest.front().span;
    context.loopBecame(span, "a reused scan: skips the cells that an earlier one has passed");
    if (scan.counted)
      code.push_back({TallyScan{{*scan.counted, Tally::Counter::Trips, constant(width, 1)},
                                name,
                                scan.offset - end.offset,
                                -scan.stride},
                      span});
    code.push_back({Goto{scan.offset - end.offset, name}, span});
    // What is left of it nearly always stops at once.
    scan.probes = 1;
    if (end.isTarget)
      rest.clear();
  }

  void close(std::vector<Block>& open, Name first, std::map<std::size_t, Name>& names) {
    for (; open.size() > 1; open.pop_back()) {
      Block& body = open.back();
      const Span span = join(body.front().span, body.back().span);
      const Name name = first + static_cast<Name>(open.size() - 2);
      if (const std::optional<Offset> distance = distanceIfIdle(body, name))
        appendMove(open.end()[-2], *distance, span);
      else
        open.end()[-2].push_back({Place{name, 0, std::move(body)}, span});
    }
    names.clear();
  }

  /// For a scan from which the pointer comes straight back.
  std::optional<Offset> distanceIfIdle(llvm::ArrayRef<Stmt> body, Name name) {
    const auto* scan = body.front().as<Scan>();
    const auto* go = body.back().as<Goto>();
    if (scan == nullptr || scan->target != 0 || scan->counted || go == nullptr ||
        go->place != name ||
        !llvm::all_of(body.drop_front().drop_back(), std::mem_fn(&Stmt::is<Move>)))
      return std::nullopt;
    context.loopBecame(body.front().span, "removed: the pointer comes straight back");
    return -go->offset;
  }

  Width width;
  Context& context;
  EffectsCache effects;
};

} // namespace

void reuseScans(Program& program, Context& context) {
  Reuser(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
