#include "passes/parts.h"

#include "ir/build.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

#include <atomic>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Enough to repay the start of a thread.
constexpr std::size_t partWeight = 10'000;

} // namespace

Parts::Parts(Program& program, const PipelineOptions& options)
    : program(program), options(options) {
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
  summarize();
}

void Parts::summarize() {
  summaries = summarizeRoutines(program);
  for (Part& part : parts)
    part.context.routines = summaries;
}

std::size_t Parts::Part::run(const Pass& pass, Program& code) {
  context.pass = &pass;
  context.rewrites = 0;
  if (!idle.contains(&pass))
    pass.run(code, context);
  if (context.rewrites > 0)
    idle.clear();
  else
    idle.insert(&pass);
  return context.rewrites;
}

std::size_t Parts::runOnWhole(const Pass& pass, bool runsAgain) {
  Part& whole = parts.front();
  whole.context.runsAgain = runsAgain;
  const auto isIdle = [&](const Part& part) { return part.idle.contains(&pass); };
  if (pass.scope == Pass::Scope::Run || !llvm::all_of(parts, isIdle))
    whole.idle.erase(&pass);
  const std::size_t rewrites = whole.run(pass, program);
  for (Part& part : parts) {
    if (rewrites > 0)
      part.idle.clear();
    else
      part.idle.insert(&pass);
  }
  if (rewrites > 0)
    summarize();
  return rewrites;
}

std::size_t Parts::runOnEach(const Pass& pass) {
  // A program that has run to its end at compile time has no routines left.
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
  if (rewrites > 0)
    summarize();
  return rewrites;
}

const Context& Parts::gather() {
  for (Part& part : llvm::drop_begin(parts))
    parts.front().context.history.merge(part.context.history);
  return parts.front().context;
}

} // namespace bfaot::passes
