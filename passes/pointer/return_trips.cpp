// return-trips: after `[>>>]` or a sweep, the scan back `<<<[<<<]` starts where the way out began.
//
// The way out found every cell that it tested to be nonzero, but the last. If nothing has changed
// them since, the scan back would pass them all, so it may start beyond them. Only zero and nonzero
// matter here, so this holds for every width. A way out that has no effect of its own goes
// entirely.
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t longestStay = 6;

/// A walk along every `stride`th cell, from the one at `offset` to the first that is zero.
struct Lane {
  Offset offset;
  Offset stride;

  /// How many strides ahead of the tested cell this one is, if it is in the lane.
  std::optional<Offset> stridesTo(Offset cell) const {
    return (cell - offset) % stride == 0 ? std::optional((cell - offset) / stride) : std::nullopt;
  }
};

bool leavesNonZero(const Change& change) {
  return change.kind == Change::Kind::Sets && change.value != 0;
}

class Shortener {
public:
  Shortener(Width width, Context& context) : width(width), context(context), effects(width) {}

  void run(Block& block) {
    // All questions are asked before any block changes, as the cache of effects requires.
    std::vector<std::size_t> returns(block.size());
    for (std::size_t i = 0; i < block.size(); ++i)
      returns[i] = scanBack(llvm::ArrayRef(block).drop_front(i));
    for (Stmt& stmt : block)
      forEachBlock(stmt, [&](Block& inner) { run(inner); });

    Block result;
    result.reserve(block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      while (const std::size_t length = returns[i]) {
        shorten(llvm::MutableArrayRef(block).slice(i, length), block[i + length], result);
        i += length;
      }
      result.push_back(std::move(block[i]));
    }
    block = std::move(result);
  }

private:
  std::optional<Lane> laneLeftIntact(const Stmt& stmt) {
    if (const auto* scan = stmt.as<Scan>(); scan != nullptr && scan->target == 0 && scan->mark == 0)
      return Lane{scan->offset, scan->stride};
    const auto* loop = stmt.as<Loop>();
    if (loop == nullptr)
      return std::nullopt;
    const Effects& trip = effects.of(loop->body);
    if (!trip.fixed || trip.shift == 0)
      return std::nullopt;
    const Lane lane{loop->offset, trip.shift};
    for (const auto& [offset, change] : trip.changes)
      if (lane.stridesTo(offset).value_or(1) <= 0 && !leavesNonZero(change))
        return std::nullopt;
    return lane;
  }

  /// The index of the scan that goes back along the lane of the first statement, or 0.
  std::size_t scanBack(llvm::ArrayRef<Stmt> code) {
    const std::optional<Lane> lane = laneLeftIntact(code.front());
    if (!lane)
      return 0;
    Offset pointer = 0;
    bool endIsNonZero = false;
    for (std::size_t i = 1; i < std::min(code.size(), longestStay); ++i) {
      if (const auto* scan = code[i].as<Scan>()) {
        const std::optional<Offset> start = lane->stridesTo(pointer + scan->offset);
        const bool goesBack = scan->stride == -lane->stride && scan->target == 0 && scan->mark == 0;
        return goesBack && (start == -1 || (start == 0 && endIsNonZero)) ? i : 0;
      }
      const Effects stay = effects.of(code[i]);
      if (!stay.fixed)
        return 0;
      for (const auto& [offset, change] : stay.changes) {
        const Offset strides = lane->stridesTo(pointer + offset).value_or(1);
        if (strides < 0 && !leavesNonZero(change))
          return 0;
        if (strides == 0)
          endIsNonZero = (change.always || endIsNonZero) && leavesNonZero(change);
      }
      pointer += stay.shift;
    }
    return 0;
  }

  void shorten(llvm::MutableArrayRef<Stmt> wayOut, Stmt& back, Block& result) {
    context.loopBecame(back.span, "a way back: starts where the way out began");
    Scan& scan = *back.as<Scan>();
    const Stmt& first = wayOut.front();
    const Offset start = first.is<Scan>() ? first.as<Scan>()->offset : first.as<Loop>()->offset;
    const Span span = join(first.span, wayOut.back().span);
    if (first.is<Scan>() && !first.as<Scan>()->counted && !scan.counted &&
        llvm::all_of(wayOut.drop_front(), std::mem_fn(&Stmt::is<Move>))) {
      context.loopBecame(first.span, "removed: the pointer comes straight back");
    } else {
      // Code with fixed effects has no `goto`, so the name hides none that is in use.
      Place home{
          0, 0, {std::make_move_iterator(wayOut.begin()), std::make_move_iterator(wayOut.end())}};
      if (scan.counted)
        home.body.push_back({TallyScan{{*scan.counted, Tally::Counter::Trips, constant(width, 1)},
                                       home.name,
                                       scan.offset - start - scan.stride,
                                       -scan.stride},
                             back.span});
      home.body.push_back({Goto{0, home.name}, span});
      result.push_back({std::move(home), span});
    }
    appendMove(result, start + scan.stride - scan.offset, span);
    // What is left of the scan only makes sure that the cell before the lane is zero.
    scan.probes = 1;
  }

  Width width;
  Context& context;
  EffectsCache effects;
};

} // namespace

void shortenReturnTrips(Program& program, Context& context) {
  Shortener(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
