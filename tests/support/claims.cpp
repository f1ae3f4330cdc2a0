#include "tests/support/claims.h"

#include "ir/stepper.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "passes/analysis/flow.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::test {
namespace {

struct Claims : passes::Flow::Observer {
  void see(ir::Stmt& stmt, const passes::States& states) override {
    before[&stmt] = states;
    // An indexed jump is taken whole, with no claim about the records on the way.
    if (const auto* repeat = stmt.as<ir::Repeat>(); repeat != nullptr && isIndexedJump(*repeat))
      before[&repeat->body.front()].emplace_back().move(passes::Offsets::any());
  }
  void seeEndOfTrip(const ir::Stmt& /*loop*/, const passes::States& /*states*/) override {}

  llvm::DenseMap<const ir::Stmt*, passes::States> before;
};

bool describes(const passes::AbstractTape& tape, const ir::Stepper& run) {
  const ir::Offset first = run.firstCell() - run.pointer();
  bool holds = tape.pointer().contains(run.pointer());
  for (const auto& [index, value] : llvm::enumerate(run.cells()))
    holds = holds &&
            (value == 0 || tape.facts().at(first + static_cast<ir::Offset>(index)).allows(value));
  tape.facts().forEachListed([&](ir::Offset offset, const passes::Fact& fact) {
    const auto index = static_cast<std::size_t>(offset - first);
    holds = holds && fact.allows(index < run.cells().size() ? run.cells()[index] : 0);
  });
  return holds;
}

} // namespace

ClaimCheck checkClaims(ir::Program program, std::string_view input, std::uint64_t steps) {
  const std::vector<passes::RoutineSummary> summaries = passes::summarizeRoutines(program);
  passes::Flow flow(program, summaries, passes::fuelFor(program.body), program.routines());
  Claims claims;
  flow.run(program.body, passes::AbstractTape::atStartOf(program), claims);
  flow.runRoutines(claims);

  ClaimCheck result;
  ir::Stepper run(program, input);
  const ir::Stmt* previous = nullptr;
  do {
    // A scan comes up again for each of its steps.
    const ir::Stmt* stmt = run.upcoming();
    if (std::exchange(previous, stmt) == stmt || stmt == nullptr)
      continue;
    const passes::States& states = claims.before[stmt];
    const auto* state = llvm::find_if(states, [&](auto& tape) { return describes(tape, run); });
    if (state == states.end()) {
      result.problem =
          fmt::format("at step {}, with the pointer at {}, no claim holds before {}", run.steps(),
                      run.pointer(), ir::toString({*stmt}, program.machine.width));
      break;
    }
    result.withLanes += state->knowsLanes() && !state->pointer().only() ? 1 : 0;
  } while (run.steps() < steps && run.step() == ir::Stepper::Status::Running);
  return result;
}

} // namespace bfaot::test
