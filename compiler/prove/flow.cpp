#include "compiler/prove/flow.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

Facts given(Facts facts, Term condition, bool nonZero) {
  facts.assume(condition, nonZero);
  return facts;
}

} // namespace

void Flow::pass(CodeRef code, Facts& facts) {
  for (const Step* step : code)
    if (facts.isReachable())
      pass(*step, facts);
}

void Flow::pass(const Step& step, Facts& facts) {
  switch (step.kind) {
  case Kind::Assign:
  case Kind::Read: {
    llvm::SmallVector<Fact> results;
    for (const Term value : step.values)
      results.push_back(facts.about(value));
    for (const auto& [offset, result] : llvm::zip(step.cells, results))
      facts.set(offset, result);
    return;
  }
  case Kind::Move:
    facts.move(step.details.front());
    return;
  case Kind::Write:
  case Kind::Report:
    return;
  case Kind::Check:
    facts.assume(step.condition(), true);
    return;
  case Kind::Jump:
    facts = facts.unreachable();
    return;
  case Kind::If: {
    Facts taken = given(facts, step.condition(), true);
    pass(step.blocks[0], taken);
    facts.assume(step.condition(), false);
    pass(step.blocks[1], facts);
    facts.join(taken);
    return;
  }
  case Kind::While: {
    const Facts entered = given(facts, step.condition(), true);
    facts.assume(step.condition(), false);
    if (entered.isReachable())
      facts.join(given(settle(step, entered).end, step.condition(), false));
    return;
  }
  case Kind::Scope:
    pass(step.blocks[0], facts);
    return;
  case Kind::Dispatch:
  case Kind::Repeat:
  case Kind::Other:
    facts = facts.nothing();
    return;
  }
}

const Flow::Trip& Flow::settle(const Step& loop, const Facts& entered) {
  Trip& trip =
      trips.try_emplace(&loop, Trip{entered.unreachable(), entered.unreachable()}).first->second;
  for (bool weakened = trip.start.join(entered); weakened;) {
    trip.end = given(trip.start, loop.condition(), true);
    pass(loop.blocks[0], trip.end);
    Facts again = given(trip.end, loop.condition(), true);
    if (loop.shift != 0)
      again.forgetCells();
    again.forgetRecedingEnds(trip.start);
    weakened = trip.start.join(again);
  }
  return trip;
}

Facts Flow::entering(const Step& step, std::size_t block, const Facts& before) {
  if (!before.isReachable() || step.kind == Kind::Scope)
    return before;
  if (step.kind != Kind::If && step.kind != Kind::While)
    return before.nothing();
  Facts entered = given(before, step.condition(), block == 0);
  if (step.kind == Kind::If || !entered.isReachable())
    return entered;
  return given(settle(step, entered).start, step.condition(), true);
}

Facts Flow::atTest(const Step& loop, Facts before) {
  if (const Facts entered = given(before, loop.condition(), true); entered.isReachable())
    before.join(settle(loop, entered).end);
  return before;
}

} // namespace bfaot::prove
