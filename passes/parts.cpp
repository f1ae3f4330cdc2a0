#include "passes/parts.h"

#include "ir/build.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

#include <atomic>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Enough to repay the dealing out, and little to go over again after a change.
constexpr std::size_t partWeight = 2000;

} // namespace

Parts::Parts(Program& program, const PipelineOptions& options)
    : program(program), options(options), summaries(summarizeRoutines(program)) {
  parts.push_back({Context(options)});
  std::size_t filled = partWeight;
  for (const auto& [index, routine] : llvm::enumerate(program.routines())) {
    if (filled >= partWeight) {
      parts.push_back({Context(options), index});
      filled = 0;
    }
    ++parts.back().count;
    filled += weight(routine);
  }
  for (Part& part : parts)
    part.context.routines = summaries;
}

void Parts::summarize(const Part& part) {
  for (std::size_t index = part.first; index < part.first + part.count; ++index)
    summaries[index] =
        summarizeRoutine(program.routines()[index], program.machine.width, summaries);
}

std::size_t Parts::weightOf(const Part& part) const {
  std::size_t sum = 0;
  for (const Block& routine : program.routines().slice(part.first, part.count))
    sum += weight(routine);
  return sum;
}

std::size_t Parts::Part::run(const Pass& pass, Program& code) {
  context.pass = &pass;
  context.rewrites = 0;
  if (!done.contains(&pass))
    pass.run(code, context);
  if (context.rewrites > 0)
    done.clear();
  done.insert(&pass);
  return context.rewrites;
}

std::size_t Parts::runWithProgram(const Pass& pass, bool runsAgain) {
  Part& main = parts.front();
  main.context.runsAgain = runsAgain;
  main.done.erase(&pass);
  return main.run(pass, program);
}

std::size_t Parts::runOnWhole(const Pass& pass) {
  if (program.routines().empty())
    return parts.front().run(pass, program);
  if (llvm::all_of(parts, [&](const Part& part) { return part.done.contains(&pass); }))
    return 0;
  std::vector<std::size_t> weights;
  llvm::transform(parts, std::back_inserter(weights), [&](Part& part) { return weightOf(part); });
  const std::size_t rewrites = runWithProgram(pass, false);
  for (const auto& [part, weightBefore] : llvm::drop_begin(llvm::zip(parts, weights))) {
    if (rewrites > 0) {
      // A routine may now lean on its callers, so its old summary no longer holds.
      summarize(part);
      if (weightOf(part) != weightBefore)
        part.done.clear();
    }
    part.done.insert(&pass);
  }
  return rewrites;
}

std::size_t Parts::run(const Pass& pass, bool runsAgain) {
  if (pass.scope == Pass::Scope::Run)
    return runWithProgram(pass, runsAgain);
  return pass.scope == Pass::Scope::Whole ? runOnWhole(pass) : runOnEach(pass);
}

std::size_t Parts::runOnEach(const Pass& pass) {
  if (program.routines().empty())
    return parts.front().run(pass, program);
  Stmt routines = std::move(program.body.back());
  program.body.pop_back();
  const llvm::MutableArrayRef<Block> bodies = routines.as<Routines>()->bodies;

  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> rewrites = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < parts.size(); index = next++) {
      Part& part = parts[index];
      if (index == 0) {
        rewrites += part.run(pass, program);
        continue;
      }
      Program code;
      code.machine = program.machine;
      code.mayStoreOffTape = program.mayStoreOffTape;
      // Passes ask only whether there is a profile.
      if (program.profiledLoops)
        code.profiledLoops.emplace();
      const auto own = bodies.slice(part.first, part.count);
      code.body.push_back(
          {Routines{{std::make_move_iterator(own.begin()), std::make_move_iterator(own.end())}}});
      rewrites += part.run(pass, code);
      std::ranges::move(code.body.back().as<Routines>()->bodies, own.begin());
    }
  };
  if (options.runOnThreads && parts.size() > 2)
    options.runOnThreads(work);
  else
    work();
  program.body.push_back(std::move(routines));
  // The summaries of the other parts still hold, since each routine does what it did.
  for (const Part& part : parts)
    if (part.context.rewrites > 0)
      summarize(part);
  return rewrites;
}

const Context& Parts::gather() {
  for (Part& part : llvm::drop_begin(parts))
    parts.front().context.history.merge(part.context.history);
  return parts.front().context;
}

} // namespace bfaot::passes
