// static-layout: where the markers that steer the pointer are the same on every trip of a main
// loop, its scans vanish and its sweeps over records unroll, so all its cells are fixed.
//
// analysis/specializer.h writes that code, for every width. Where one of its guesses fails, the run
// goes on in one shared copy of the plain code, at the same walk.
#include "ir/stepper.h"
#include "passes/analysis/flow_graph.h"
#include "passes/analysis/specializer.h"
#include "passes/made_up_input.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::uint64_t stepsOfTrial = 500'000;

std::vector<const Stmt*> allOf(llvm::ArrayRef<Stmt> code) {
  std::vector<const Stmt*> all;
  forEachStmt(code, [&](const Stmt& stmt) { all.push_back(&stmt); });
  return all;
}

/// Absent if the arms cannot be counted in a cell.
std::optional<Stmt> withExits(Specialized start, llvm::ArrayRef<Stmt> original, Width width) {
  const Span span = join(original.front().span, original.back().span);
  Block plain = original.vec();
  llvm::DenseMap<const Stmt*, const Stmt*> copyOf;
  for (const auto& [stmt, copy] : llvm::zip(allOf(original), allOf(plain)))
    copyOf[stmt] = copy;
  llvm::DenseMap<const Stmt*, Value> entries;
  for (const Stmt* exit : start.exits)
    entries[copyOf[exit]] = 0;
  FlowGraph graph = withEntries(std::move(plain), entries, width);
  if (graph.arms.size() > width.max())
    return std::nullopt;
  forEachJump(start.code, [&](Stmt& jump) {
    Expr& arm = jump.as<Jump>()->arm;
    arm = constant(width, entries[copyOf[start.exits[arm.number()]]]);
  });
  start.code.push_back({Jump{constant(width, graph.end)}, span});
  Dispatch dispatch{{std::move(start.code)}};
  for (FlowGraph::Arm& arm : llvm::drop_begin(graph.arms)) {
    arm.code.insert(arm.code.begin(), {Heat{0}});
    dispatch.arms.push_back(std::move(arm.code));
  }
  return Stmt{std::move(dispatch), span};
}

/// The plain code is compiled as code that hardly runs, so a trial run must bear the guesses out.
bool staysInFirstArm(const Stmt& dispatch, const Machine& machine) {
  Program program;
  program.machine = machine;
  program.body = blockOf(dispatch);
  const Block* first = &program.body.front().as<Dispatch>()->arms.front();
  Stepper run(program, madeUpInput);
  while (run.steps() < stepsOfTrial && run.step() == Stepper::Status::Running &&
         run.frames().size() > 1)
    if (run.frames()[1].block != first)
      return false;
  return true;
}

} // namespace

void fixLayout(Program& program, Context& context) {
  std::size_t usualWeight = 0;
  forEachUsualStmt(program.body, [&](const Stmt& stmt) { usualWeight += ownWeight(stmt); });
  if (usualWeight > budgets::weightOfLayout)
    return;
  const Specialized start = specialize(program);
  if (start.walks.empty())
    return;
  Block code = start.code;
  if (jumpsOut(code)) {
    std::optional<Stmt> guessing = withExits(
        start, llvm::ArrayRef(program.body).take_front(start.length), program.machine.width);
    if (!guessing || !staysInFirstArm(*guessing, program.machine))
      return;
    code = blockOf(std::move(*guessing));
  }
  for (const Position walk : start.walks)
    context.loopBecame({walk, walk}, "unrolled: the layout of its records never changes");
  llvm::append_range(code, llvm::drop_begin(program.body, start.length));
  program.body = std::move(code);
}

} // namespace bfaot::passes
