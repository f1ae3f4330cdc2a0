// heat: runs the program for a while, and marks how often it entered each block, so that the back
// end can spend its effort there.
//
// With a training input the run reads that, and without one some small numbers and words. --run
// makes the run itself. This sets a hint that cannot change what the program means, at any width.
#include "ir/evaluator/evaluator.h"
#include "ir/sweep.h"
#include "passes/made_up_input.h"
#include "passes/rewriting.h"

#include <bit>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A lighter program fits even -O1's budget for full effort, so an unasked run would be wasted.
constexpr std::size_t lightestProgram = 3000;
/// A block that runs less often costs less time than compiling it well does.
constexpr std::uint64_t fewestEntries = 16;

using evaluator::Entries;

Entries countEntries(const Program& program, const Context& context) {
  if (context.trialRun)
    return context.trialRun(program);
  const std::optional<std::string>& text = context.trainingInput;
  TextInput input(text ? std::string_view(*text) : madeUpInput, true);
  Evaluator run(program, input);
  run.run(text ? budgets::trainingSteps : budgets::trialSteps);
  return run.entries();
}

} // namespace

void markHeat(Program& program, Context& context) {
  if (!context.trainingInput && weight(program.body, lightestProgram) < lightestProgram)
    return;
  const Entries entries = countEntries(program, context);
  forEachStmt(program.body, [&](const Stmt& stmt) {
    if (const auto* loop = stmt.as<Loop>();
        loop != nullptr && entries.lookup(&loop->body) >= fewestEntries)
      context.loopIsHot(stmt.span);
  });
  // A block keeps its address until the one around it is edited.
  forEachBlockInsideOut(program.body, [&](Block& block) {
    const std::uint64_t count = entries.lookup(&block);
    if (count < fewestEntries || block.empty())
      return;
    std::erase_if(block, std::mem_fn(&Stmt::is<Heat>));
    // A mark would hide a sweep or an indexed jump from the back end. Either shares a function
    // with the code around it.
    if (!asSweep(block) && !std::ranges::all_of(block, &Stmt::is<Move>))
      block.insert(block.begin(), {Heat{static_cast<unsigned>(std::bit_width(count))}});
    context.countRewrite();
  });
}

} // namespace bfaot::passes
