#include "compiler/prove/prover.h"

#include "compiler/prove/trial.h"
#include "ir/build.h"
#include "ir/text/printer.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// A step of the interpreter is up to this many of ours, as in a scan that marks.
constexpr std::uint64_t stepsPerEvalStep = 3;

/// What the pass makes of the code between two statements that may read and change any cell.
ir::Block rewrittenAlone(CodeRef code, const ir::Machine& machine,
                         llvm::function_ref<void(ir::Program&)> rerun) {
  const ir::Stmt barrier{ir::Turn{{0, 0}}};
  ir::Program alone{machine, {}, {}, {}, true, sourceOf(code)};
  bool needsContext = llvm::any_of(
      code, [](const Step* step) { return step->jumpsOut || !step->freeNames.empty(); });
  ir::forEachStmt(alone.body, [&](const ir::Stmt& stmt) { needsContext |= stmt.is<ir::Call>(); });
  if (needsContext)
    return std::move(alone.body);
  alone.body.insert(alone.body.begin(), barrier);
  alone.body.push_back(barrier);
  rerun(alone);
  std::erase_if(alone.body, [](const ir::Stmt& stmt) { return stmt.is<ir::Turn>(); });
  return std::move(alone.body);
}

/// With a profile, checks change which cells count as inside, and tallies are state.
bool isCovered(const ir::Program& program) {
  // A new setting does not compile here until somebody has seen what it means for the proofs.
  [[maybe_unused]] const auto& [width, eof, tapeSize, ringSize, overflowIsError, io, lineFeeds,
                                rawKeys, unbuffered, maxSteps, maxOutput] = program.machine;
  return !program.profiledLoops;
}

/// That they would find only blank records is a promise to the back end, which is not checked.
std::vector<ir::Span> trustedSurveys(const ir::Program& program) {
  std::vector<ir::Span> spans;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    if (stmt.is<ir::Survey>() && stmt.as<ir::Survey>()->trusted)
      spans.push_back(stmt.span);
  });
  return spans;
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
      body(steps.lower(this->program)) {}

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
  const std::size_t oldShapes = shapes.numbers.size();
  auto next = std::make_unique<Version>(program, algebra, shapes);
  std::deque<ir::Block> witnesses;
  const auto witness = [&](CodeRef code) {
    return next->steps.lower(witnesses.emplace_back(rewrittenAlone(code, program.machine, rerun)));
  };
  Comparison comparison(algebra, next->steps, solver, witness);
  compare(*next, oldShapes, comparison);

  Score& score = scoreOf(pass);
  (isCovered(program) ? score.proved : score.undecided) += comparison.proved;
  if (!isCovered(program) && comparison.proved > 0)
    findings.push_back({std::string(pass), {}, {}});
  const std::vector<ir::Span> trustedBefore = trustedSurveys(current->program);
  for (const ir::Span span : trustedSurveys(program))
    if (!llvm::is_contained(trustedBefore, span))
      comparison.doubts.push_back({span, {}});
  for (const Doubt& doubt : comparison.doubts) {
    Finding& finding = findings.emplace_back(Finding{std::string(pass), doubt.span, {}});
    for (const Site& site : doubt.sites)
      if (!finding.counterexample && isCovered(program) && budget.replaySteps > 0)
        finding.counterexample = findCounterexample(
            site, site.lead == 0 && sameShape(witness(site.piece.before), site.piece.after),
            current->program, next->program, budget.replaySteps);
    ++(finding.counterexample ? score.refuted : score.undecided);
  }
  current = std::move(next);
}

void Prover::compare(const Version& next, std::size_t oldShapes, Comparison& comparison) {
  const ir::Program& program = current->program;
  const CodeRef body = current->body;
  // What holds of all runs of the first program is found when it is first needed.
  std::optional<Flow> whole;
  Facts nothing(program.isZeroOffTape());
  const auto analyze = [&]() -> const Flow& {
    while (!whole || (nothing.isZeroOffTape() && !whole->storesOnlyOnTape())) {
      nothing = Facts(nothing.isZeroOffTape() && !whole);
      States states = nothing.blank(program.machine);
      whole.emplace(solver).pass(body, states);
    }
    return *whole;
  };

  if (!sameShape(body, next.body) &&
      reachesSameState(body, next.body, oldShapes, program.machine,
                       std::min(budget.evalSteps, UINT64_MAX / 4) * stepsPerEvalStep))
    ++comparison.proved;
  else
    comparison.compare({body}, {next.body}, [&] {
      if (nothing.isZeroOffTape())
        analyze();
      return nothing.blank(program.machine);
    });
  // Calls are taken to do the same in both programs, which this shows.
  for (std::size_t index = 0; index < next.steps.routines.size(); ++index)
    comparison.compare({.rest = current->steps.routines[index], .inRoutine = true},
                       {.rest = next.steps.routines[index], .inRoutine = true},
                       [&] { return analyze().atCallsOf(index, nothing); });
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
