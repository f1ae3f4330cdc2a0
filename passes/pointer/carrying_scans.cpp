// carrying-scans: a loop that walks along markers and only carries cells over blank ones, such as
// `[>[->>+<<]>]`, picks those cells up, scans, and puts them down.
//
// Take each other cell that a trip touches to be zero, but for the markers. If the trip then hands
// each carried cell on by one stride, leaves zero in the rest and keeps the markers, by induction
// so do all trips. Values are only copied, so this holds for every width. analysis/flow.h must show
// those cells zero for any number of trips. A trip that still has a check, a tally or a turn stays
// as it is, and the scan takes as many steps as the loop did.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/flow.h"
#include "passes/rewriting.h"
#include "passes/shortcuts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

struct Carry {
  Offset stride;
  std::set<Offset> carried = {};
  /// The cells that the first trip needs zero, unless they are carried.
  std::set<Offset> touched = {};
};

std::optional<Carry> asCarry(const Loop& loop, Width width) {
  // Following a pointer that splits is slow. Such a trip has its turn once rejoin has been there.
  if (!isLight(loop.body) || usualShift(loop.body).value_or(0) == 0)
    return std::nullopt;
  const std::optional<Track> trip = followTrip(loop, width);
  if (!trip || trip->pointer == 0 || !trip->cells.tallies.empty())
    return std::nullopt;
  Carry carry{trip->pointer};
  const auto isMarker = [&](Offset offset) { return (offset - loop.offset) % carry.stride == 0; };
  const Summary changes = trip->changes();
  for (const auto& [offset, value] : changes.changes())
    if (!isMarker(offset) && mentions(value, offset - carry.stride))
      carry.carried.insert(offset - carry.stride);
  if (carry.carried.empty())
    return std::nullopt;

  const auto onBlankLanes = [&](const Expr& value) {
    return substitute(value, [&](Offset offset) -> std::optional<Expr> {
      if (isMarker(offset) || carry.carried.contains(offset))
        return std::nullopt;
      carry.touched.insert(offset);
      return constant(width, 0);
    });
  };
  const auto endsRight = [&](Offset offset) {
    const Expr value = onBlankLanes(changes.valueOf(offset));
    if (isMarker(offset))
      return value.isCell(offset);
    carry.touched.insert(offset);
    const Offset behind = offset - carry.stride;
    return carry.carried.contains(behind) ? value.isCell(behind) : value.is(0);
  };
  if (!onBlankLanes(trip->guard()).is(1) || !llvm::all_of(carry.carried, endsRight) ||
      !llvm::all_of(llvm::make_first_range(changes.changes()), endsRight))
    return std::nullopt;
  return carry;
}

bool findsBlankLanes(const Carry& carry, Facts facts) {
  for (const Offset offset : carry.carried)
    facts.set(offset, Fact::exactly(0));
  const Lanes dirty = facts.support();
  return llvm::none_of(carry.touched, [&](Offset offset) {
    return dirty.meets(Offsets(carry.stride).repeated() + offset);
  });
}

Block scanWith(const Carry& carry, const Loop& loop, Width width, Span span) {
  CarriedValues values;
  Assign departure;
  Assign arrival;
  for (const Offset offset : carry.carried) {
    departure.stores.push_back({offset, constant(width, 0)});
    arrival.stores.push_back({offset, values.name(cell(width, offset))});
  }
  return values.around(blockOf(Stmt{std::move(departure), span},
                               Stmt{Scan{loop.offset, carry.stride}, span},
                               Stmt{std::move(arrival), span}),
                       span);
}

class Carries : public Flow::Observer {
public:
  void see(Stmt& stmt, const States& states) override {
    const auto found = possible.find(&stmt);
    if (found != possible.end() && llvm::all_of(states, [&](const AbstractTape& tape) {
          return findsBlankLanes(found->second, tape.facts());
        }))
      proved.insert(possible.extract(found));
  }

  std::map<const Stmt*, Carry> possible;
  std::map<const Stmt*, Carry> proved;
};

} // namespace

void solveCarryingScans(Program& program, Context& context) {
  const Width width = program.machine.width;
  Carries carries;
  forEachUsualStmt(program.body, [&](const Stmt& stmt) {
    if (const auto* loop = stmt.as<Loop>())
      if (std::optional<Carry> carry = asCarry(*loop, width))
        carries.possible.emplace(&stmt, std::move(*carry));
  });
  // The search is what costs time.
  if (carries.possible.empty())
    return;

  Flow flow(program, context.routines, fuelFor(program.body), program.routines());
  flow.run(program.body, AbstractTape::atStartOf(program), carries);
  if (flow.hasFuel())
    flow.runRoutines(carries);
  replaceStatements(program.body, [&](Stmt& stmt) -> std::optional<Block> {
    const auto found = carries.proved.find(&stmt);
    if (found == carries.proved.end())
      return std::nullopt;
    context.loopBecame(stmt.span, "a carrying scan: its cells go straight to the far end");
    return scanWith(found->second, *stmt.as<Loop>(), width, stmt.span);
  });
}

} // namespace bfaot::passes
