// evaluate: runs the start of the program at compile time, up to its first input or a step budget.
//
// The run becomes its output, its tape as data, and the code that was still to come: the rest of
// each block under way, each followed by its loop all over again. The interpreter wraps to the cell
// width, and stops before anything that it cannot reproduce, such as a fault or a dump.
#include "ir/stepper.h"
#include "passes/rewriting.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A run before the last one is a gamble, so it gets this fraction of the budget.
constexpr std::uint64_t earlyShare = 16;

/// Tells whether resuming at a point is cheap, in constant time for most points.
class CopyCost {
public:
  bool affordable(llvm::ArrayRef<Stepper::Frame> frames) {
    std::size_t copied = 0;
    bool inLoop = false;
    for (const Stepper::Frame& frame : frames.drop_front()) {
      // The rest of any other statement needs names, counts or arms that only its start gives.
      if (!frame.owner->is<Loop>() && !frame.owner->is<If>())
        return false;
      // A loop that runs again after the rest of its trip is a copy if one around it is too.
      if (inLoop && frame.owner->is<Loop>())
        copied += weightFrom(*frame.block, 0);
      inLoop = inLoop || frame.owner->is<Loop>();
      copied += inLoop ? 1 + weightFrom(*frame.block, frame.next) : 1;
      if (copied > budgets::weightResumed)
        return false;
    }
    return true;
  }

private:
  std::size_t weightFrom(const Block& block, std::size_t index) {
    const auto [entry, isNew] = weights.try_emplace({&block, index});
    if (isNew)
      entry->second = weight(llvm::ArrayRef(block).drop_front(index), budgets::weightResumed);
    return entry->second;
  }

  llvm::DenseMap<std::pair<const Block*, std::size_t>, std::size_t> weights;
};

bool mustWait(const Stmt* stmt) {
  return stmt != nullptr &&
         (stmt->is<Read>() || stmt->is<Dump>() || stmt->is<Turn>() || stmt->is<Expect>());
}

bool advance(Stepper& run, const Program& program) {
  const std::size_t stored =
      run.output().size() + (run.cells().size() * program.machine.width.bytes());
  return stored <= budgets::bytesEvaluated && !mustWait(run.upcoming()) &&
         run.step() == Stepper::Status::Running;
}

/// Runs to the last affordable point within the budget.
Stepper runStart(const Program& program, std::uint64_t budget) {
  CopyCost cost;
  Stepper run(program, "");
  std::uint64_t lastAffordable = 0;
  while (run.steps() < budget && advance(run, program)) {
    // Asking at every step would halve the speed, so ask as the outer blocks make progress.
    if (run.frames().size() <= 2 && cost.affordable(run.frames()))
      lastAffordable = run.steps();
  }
  if (cost.affordable(run.frames()))
    return run;
  Stepper shorter(program, "");
  while (shorter.steps() < lastAffordable)
    shorter.step();
  return shorter;
}

/// Stopping halfway copies code, which would hinder the passes that are still to come.
std::optional<Stepper> runToEnd(const Program& program, std::uint64_t budget) {
  Stepper run(program, "");
  while (run.steps() < budget && advance(run, program)) {
  }
  if (run.frames().size() > 1 || run.upcoming() != nullptr)
    return std::nullopt;
  return run;
}

/// Takes from `body` what is needed only once, which is nearly all of a large program.
Block restOfProgram(const Stepper& run, Block& body) {
  Block rest;
  auto next = body.begin() + static_cast<std::ptrdiff_t>(run.frames().front().next);
  for (const Stepper::Frame& frame : llvm::reverse(run.frames().drop_front())) {
    llvm::append_range(rest, llvm::ArrayRef(*frame.block).drop_front(frame.next));
    if (frame.owner->is<Loop>() && &frame == &run.frames()[1])
      --next;
    else if (frame.owner->is<Loop>())
      rest.push_back(*frame.owner);
  }
  std::move(next, body.end(), std::back_inserter(rest));
  return rest;
}

} // namespace

void evaluateStart(Program& program, Context& context) {
  // The interpreter keeps no profile.
  const std::uint64_t budget = program.profiledLoops ? 0 : context.evalSteps;
  const std::optional<Stepper> made =
      context.runsAgain ? runToEnd(program, budget / earlyShare) : runStart(program, budget);
  if (!made || made->steps() == 0)
    return;
  const Stepper& run = *made;
  const std::size_t begun = std::max<std::size_t>(run.frames().front().next, 1);
  const Span span = join(program.body.front().span, program.body[begun - 1].span);
  Block rest = restOfProgram(run, program.body);

  Block result;
  if (!run.output().empty())
    result.push_back({Print{run.output()}, span});
  context.evaluatedBefore = {UINT32_MAX, 0};
  if (!rest.empty()) {
    appendData(result, run.firstCell(), run.cells(), span);
    if (run.pointer() != 0)
      result.push_back({Move{run.pointer()}, span});
    for (const Stmt& stmt : rest)
      if (stmt.span.known())
        context.evaluatedBefore = std::min(context.evaluatedBefore, stmt.span.first);
    append(result, std::move(rest));
  }
  program.body = std::move(result);
  context.countRewrite();
}

} // namespace bfaot::passes
