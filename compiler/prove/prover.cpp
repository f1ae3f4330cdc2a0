#include "compiler/prove/prover.h"

#include "compiler/prove/on_tape.h"
#include "compiler/prove/trial.h"
#include "ir/text/printer.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// A step of the interpreter is up to this many of ours, as in a scan that marks.
constexpr std::uint64_t stepsPerEvalStep = 3;

Habits habitsOf(std::string_view pass) {
  return {.usesContext = pass == "known-values" || pass == "dead-stores" || pass == "checks" ||
                         pass == "evaluate",
          .shiftsPointer = pass == "offsets"};
}

/// With a profile, checks change which cells count as inside, and tallies are state.
bool isCovered(const ir::Program& program) {
  // A new setting does not compile here until somebody has seen what it means for the proofs.
  [[maybe_unused]] const auto& [width, eof, tapeSize, ringSize, overflowIsError, io, lineFeeds,
                                rawKeys, unbuffered, maxSteps, maxOutput] = program.machine;
  return !program.profiledLoops;
}

std::string headerOf(const ir::Program& program) {
  const ir::Program empty{
      program.machine, program.sourceName, program.input, program.profiledLoops, false, {}};
  return ir::toString(empty);
}

/// What no pass may change, if one has. Only a program that makes no call may lose its routines.
std::string outlineChange(const ir::Program& before, const ir::Program& after) {
  const std::string first = headerOf(before);
  const std::string second = headerOf(after);
  if (first != second) {
    // The version follows from the other lines.
    std::pair<llvm::StringRef, llvm::StringRef> a = llvm::StringRef(first).split('\n');
    std::pair<llvm::StringRef, llvm::StringRef> b = llvm::StringRef(second).split('\n');
    do {
      a = a.second.split('\n');
      b = b.second.split('\n');
    } while (a.first == b.first && a.second != b.second);
    return contrast("the header has `" + a.first.str() + "`", "`" + b.first.str() + "`");
  }
  bool usesRoutines = !after.routines().empty();
  ir::forEachStmt(after.body, [&](const ir::Stmt& stmt) { usesRoutines |= stmt.is<ir::Call>(); });
  if (!usesRoutines || before.routines().size() == after.routines().size())
    return "";
  return contrast("the number of routines is " + std::to_string(before.routines().size()),
                  std::to_string(after.routines().size()));
}

} // namespace

Prover::Version::Version(const ir::Program& program, Algebra& algebra, Shapes& shapes)
    : program(program), steps(algebra, shapes, program.machine.io),
      code{steps.lower(this->program.body), {}} {
  for (const ir::Block& routine : this->program.routines())
    code.routines.push_back(steps.lower(routine));
}

Prover::Prover(const ir::Program& original, Z3& z3, Budget budget)
    : budget(budget), algebra(original.machine.width, budget.work), solver(z3),
      current(std::make_unique<Version>(original, algebra, shapes)) {}

void Prover::check(std::string_view pass, const ir::Program& program,
                   llvm::function_ref<void(ir::Program&)> rerun) {
  if (isBroken)
    return;
  if (std::string change = outlineChange(current->program, program); !change.empty()) {
    findings.push_back({std::string(pass),
                        {},
                        Counterexample{.difference = std::move(change), .needsRun = false}});
    ++scoreOf(pass).refuted;
    isBroken = true;
    return;
  }
  auto next = std::make_unique<Version>(program, algebra, shapes);
  const WholeProgram& before = current->code;
  const WholeProgram& after = next->code;
  const auto witness = [&](const ir::Stmt& loop) {
    ir::Program alone;
    alone.machine = program.machine;
    alone.body = {loop};
    rerun(alone);
    return std::move(alone.body);
  };
  const Habits habits = habitsOf(pass);
  Comparison comparison(algebra, next->steps, solver, habits, witness);
  std::optional<bool> isZeroOffTape;
  const auto nothing = [&] {
    if (!isZeroOffTape)
      isZeroOffTape = current->program.isZeroOffTape() && storesOnlyOnTape(before, program.machine);
    return Facts(*isZeroOffTape);
  };
  if (pass == "evaluate")
    compareStart(*next, comparison);
  else
    comparison.compare({before.body}, {after.body},
                       [&] { return nothing().blank(program.machine); });
  // Calls are taken to do the same in both programs, which this shows.
  for (const auto& [first, second] : llvm::zip(before.routines, after.routines))
    comparison.compare({.rest = first, .inRoutine = true}, {.rest = second, .inRoutine = true},
                       nothing);

  Score& score = scoreOf(pass);
  (isCovered(program) ? score.proved : score.undecided) += comparison.proved;
  if (!isCovered(program) && comparison.proved > 0)
    findings.push_back({std::string(pass), {}, {}});
  for (const Doubt& doubt : comparison.doubts) {
    Finding& finding = findings.emplace_back(Finding{std::string(pass), doubt.span, {}});
    for (const Site& site : doubt.sites)
      if (!finding.counterexample && isCovered(program))
        finding.counterexample =
            findCounterexample(site, habits, current->program, next->program, budget.replaySteps);
    ++(finding.counterexample ? score.refuted : score.undecided);
  }
  current = std::move(next);
}

void Prover::compareStart(const Version& next, Comparison& comparison) const {
  const Piece all = {current->code.body, next.code.body};
  if (sameShape(all.before, all.after))
    return;
  if (reachesSameState(current->code, next.code, next.program.machine,
                       std::min(budget.evalSteps, UINT64_MAX / 4) * stepsPerEvalStep)) {
    ++comparison.proved;
    return;
  }
  const Site start{{all.before}, {all.after}, all, 0, Facts(false), {}};
  comparison.doubts.push_back(
      {(all.before.empty() ? all.after : all.before).front()->span(), {start}});
}

Score& Prover::scoreOf(std::string_view pass) {
  const auto found = llvm::find_if(scores, [&](const auto& entry) { return entry.first == pass; });
  return found != scores.end() ? found->second : scores.emplace_back(pass, Score()).second;
}

Score Prover::total() const {
  Score sum;
  for (const auto& [pass, score] : scores)
    sum += score;
  return sum;
}

} // namespace bfaot::prove
