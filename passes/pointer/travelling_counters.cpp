// travelling-counters: a loop that walks as far as a counter that it carries says, such as
// `[-[->>+<<]>>]`, becomes an indexed jump, a fill or a block move.
//
// analysis/moving_loop.h gives the number of trips and the carried cells after them, in arithmetic
// modulo 2^bits, so for every width. What is left of each trip is to store the cells that stay
// behind. Where the loop adds into the records ahead, a survey finds how many of them are blank,
// and only that many trips are taken so. It stops at the end of a checked tape too. The plain loop
// takes the rest.
#include "ir/substitute.h"
#include "passes/analysis/moving_loop.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Whether the trips would only store zeros over cells that the survey has found blank, once the
/// carried cells from `offset` on are cleared.
bool leavesBlank(const MovingLoop& walk, Offset offset, const Expr& value) {
  return value.is(0) && walk.blank.contains(walk.freshAhead(offset));
}

struct Shortcut {
  Block code;
  const char* remark;
};

Shortcut shortcut(const MovingLoop& walk, Name surveyed, Span span) {
  const Expr length = *walk.phase.length();
  const Width width = length.width();
  CarriedValues values(surveyed + 1);
  const Expr trips = walk.needsSurvey() ? local(width, surveyed) : length;
  const auto isCarried = [&](Offset offset) { return walk.carried.contains(offset); };

  Summary departure(width);
  Assign eachTrip;
  for (const auto& [offset, value] : walk.left) {
    if (!leavesBlank(walk, offset, value))
      eachTrip.stores.push_back({offset, values.nameCells(value, isCarried)});
    else
      for (Offset at = offset; isCarried(at); at += walk.stride)
        departure.set(at, constant(width, 0));
  }
  const char* remark = "a travelling counter: an indexed jump";
  if (llvm::any_of(eachTrip.stores,
                   [](const Store& store) { return contains(store.value, Op::Cell); }))
    remark = "a travelling counter: a block move";
  else if (!eachTrip.stores.empty())
    remark = "a travelling counter: a fill";

  const Expr count = values.name(trips);
  const Summary after = walk.phase.after(count);
  Assign arrival;
  for (const Offset offset : walk.carried)
    arrival.stores.push_back(
        {offset, values.nameCells(walk.phase.settled(after.valueOf(offset)), isCarried)});

  const auto toCode = [&](Tallies tallies) {
    tallies.transform([&](const Expr& factor) { return values.nameCells(factor, isCarried); });
    return tallies.toCode(span);
  };
  Block trip = toCode(walk.perRecord);
  appendAssign(trip, std::move(eachTrip), span);
  appendMove(trip, walk.stride, span);
  Block code = toCode(after.tallies);
  appendAssign(code, departure.toAssign(), span);
  code.push_back({Repeat{count, std::move(trip)}, span});
  appendAssign(code, std::move(arrival), span);
  code = values.around(std::move(code), span);
  if (walk.needsSurvey()) {
    const std::vector<Offset> cells(walk.blank.begin(), walk.blank.end());
    code = blockOf(
        Stmt{Survey{surveyed, length, cells, walk.checked, walk.stride, std::move(code)}, span});
  }
  return {std::move(code), remark};
}

} // namespace

void solveTravellingCounters(Program& program, Context& context) {
  const Width width = program.machine.width;
  // Also in fallbacks: a round trip's guard often fails for a reason that does not hinder this.
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<MovingLoop> walk =
        loop.hasShortcut ? std::nullopt : asMovingLoop(loop, width);
    if (!walk || !walk->phase.length())
      return std::nullopt;
    Shortcut fast = shortcut(*walk, firstFreeName(loop.body), span);
    loop.hasShortcut = true;
    context.loopSuperseded(span, fast.remark);
    if (walk->blank.empty())
      return blockOf(withShortcut(std::move(loop), walk->phase, std::move(fast.code),
                                  walk->checked.empty(), span));
    // A survey that has stopped short once would slow down every trip through the same records.
    Block entered = blockOf(guardedStmt(walk->phase.guard(), std::move(fast.code), {}, span));
    const Expr tested = cell(width, loop.offset);
    entered.push_back({std::move(loop), span});
    return blockOf(ifStmt(tested, std::move(entered), span));
  });
}

} // namespace bfaot::passes
