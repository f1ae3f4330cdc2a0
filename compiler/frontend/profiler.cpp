// Adds the tallies of a profiled program.
#include "compiler/frontend/profiler.h"

namespace bfaot::frontend {
namespace {

/// What a trip adds to the loop's cell, if the body only adds constants and ends where it began.
std::optional<ir::Value> counterStep(const ir::Block& body) {
  ir::Offset at = 0;
  ir::Value step = 0;
  for (const ir::Stmt& stmt : body) {
    if (const auto* move = stmt.as<ir::Move>())
      at += move->distance;
    else if (const auto* assign = stmt.as<ir::Assign>())
      step += at == 0 ? assign->stores.front().value.number() : 0;
    else if (!stmt.is<ir::Check>())
      return std::nullopt;
  }
  return at == 0 ? std::optional(step) : std::nullopt;
}

/// The checks of such a body, with their offsets counted from the loop's cell.
ir::Block checksOfTrip(const ir::Block& body) {
  ir::Block checks;
  ir::Offset at = 0;
  for (const ir::Stmt& stmt : body) {
    if (const auto* move = stmt.as<ir::Move>())
      at += move->distance;
    else if (stmt.is<ir::Check>() && at != 0)
      checks.push_back({ir::Check{at}, stmt.span});
  }
  return checks;
}

} // namespace

void Profiler::see(const Command& command) {
  if (command.symbol == '[') {
    open.push_back(loopCount());
    spans.push_back(command.span);
  } else if (command.symbol == ']') {
    lastEnded = open.back();
    open.pop_back();
    spans[lastEnded].last = command.span.last;
  }
  excerpts.see(command);
}

std::vector<ir::ProfiledLoop> Profiler::takeLoops() {
  std::vector<ir::ProfiledLoop> loops;
  loops.reserve(spans.size());
  for (const auto& [span, text] : llvm::zip(spans, excerpts.texts))
    loops.push_back({span, std::move(text)});
  return loops;
}

void Profiler::closeLoop(ir::Block& before, ir::Block& body) const {
  using Counter = ir::Tally::Counter;
  const std::uint32_t index = lastEnded;
  const ir::Span span = spans[index];
  const ir::Expr counter = ir::cell(width, 0);
  before.push_back({ir::Tally{index, Counter::Entries, ir::isNonZero(counter)}, span});
  const auto countTrips = [&](const ir::Expr& trips) {
    return ir::Stmt{ir::Tally{index, Counter::Trips, trips}, span};
  };
  const ir::Expr one = ir::constant(width, 1);
  const std::optional<ir::Value> step = counterStep(body);
  if (!step || *step % 2 == 0) {
    body.insert(body.begin(), countTrips(one));
    return;
  }

  // Every trip uses the same cells, so only the first can fault. The others are counted after its
  // checks, which leaves a loop that can be solved even where it is checked.
  const ir::Expr trips = counter * width.inverse(-*step);
  ir::Block checks = checksOfTrip(body);
  if (checks.empty()) {
    before.push_back(countTrips(trips));
    return;
  }
  before.push_back(countTrips(ir::isNonZero(counter)));
  before.push_back({ir::If{counter, std::move(checks), {}}, span});
  before.push_back(countTrips(trips - ir::isNonZero(counter)));
}

} // namespace bfaot::frontend
