// periodic-loops: a counting loop whose other cells repeat after a few trips, as a toggle does in
// halving and parity, becomes a division.
//
// The step is odd, so the number of trips n is exact at every width. The first trip is made as it
// is. If from then on each run of k trips adds the same amount to every cell, which is checked as
// an identity modulo 2^bits, n / k such runs are a multiplication. At most k - 1 trips are left.
#include "passes/analysis/closed_form.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool addsSteadily(const Summary& run, const Summary& trip) {
  return llvm::all_of(run.changes(), [&](const auto& change) {
    const Expr gain = run.deltaOf(change.first);
    return trip.after(run.after(gain) - gain).is(0);
  });
}

std::optional<Block> solved(const CountedLoop& loop, const Summary& run, unsigned period,
                            Span span) {
  const Width width = run.width();
  const Expr counter = cell(width, loop.counter);
  const Expr runs = divide(stepsToZero(counter, loop.step), constant(width, period));
  std::optional<Tallies> tallies = talliesOfTrips(run, runs);
  if (!tallies)
    return std::nullopt;
  Summary allRuns(width);
  allRuns.tallies = std::move(*tallies);
  for (const auto& [offset, unused] : run.changes())
    allRuns.set(offset, cell(width, offset) + (run.deltaOf(offset) * runs));

  const Block trip = loop.trip.toCode(span);
  Block code = trip;
  append(code, allRuns.toCode(span));
  for (unsigned left = 1; left < period; ++left)
    code.push_back(ifStmt(counter, trip, span));
  code.push_back(storeStmt(loop.counter, constant(width, 0), span));
  return blockOf(ifStmt(counter, std::move(code), span));
}

} // namespace

void solvePeriodicLoops(Program& program, Context& context) {
  replaceLoops(program.body, context, [&](Loop& loop, Span span) -> std::optional<Block> {
    const std::optional<CountedLoop> counted = asCountedLoop(loop, program.machine.width);
    if (!counted || counted->step % 2 == 0)
      return std::nullopt;
    Summary run = counted->trip;
    // Only a remark has use for a period that is too long.
    const std::size_t longest = budgets::period.limit * (context.keepsHistory ? 4 : 1);
    for (unsigned period = 2; period <= longest; ++period) {
      run.apply(counted->trip);
      if (run.unwieldy()) {
        // Any cell that feeds itself grows so, and no budget is to blame.
        Budget::lastPassed = nullptr;
        break;
      }
      if (!addsSteadily(run, counted->trip))
        continue;
      if (budgets::period.isPassedBy(period))
        break;
      if (std::optional<Block> code = solved(*counted, run, period, span)) {
        context.loopBecame(span, [&] {
          return "a division: its cells repeat every " + std::to_string(period) + " trips";
        });
        return code;
      }
    }
    return std::nullopt;
  });
}

} // namespace bfaot::passes
