#include "compiler/prove/prover.h"

#include "compiler/prove/start.h"
#include "compiler/prove/trial.h"
#include "ir/text/printer.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// A step of the interpreter is up to this many of ours, as in a scan that marks.
constexpr std::uint64_t stepsPerEvalStep = 3;

/// What the pass makes of the code between two statements that may read and change any cell.
std::optional<ir::Block> rewrittenAlone(ir::Block code, const ir::Machine& machine,
                                        llvm::function_ref<void(ir::Program&)> rerun) {
  const ir::Stmt barrier{ir::Turn{{0, 0}}};
  code.insert(code.begin(), barrier);
  code.push_back(barrier);
  ir::Program alone{machine, {}, {}, {}, true, std::move(code)};
  rerun(alone);
  const auto isBarrier = [](const ir::Stmt& stmt) {
    return stmt.is<ir::Turn>() && stmt.as<ir::Turn>()->cells.low == 0;
  };
  if (alone.body.size() < 2 || !isBarrier(alone.body.front()) || !isBarrier(alone.body.back()))
    return std::nullopt;
  return ir::Block(alone.body.begin() + 1, alone.body.end() - 1);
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
      body(steps.lower(this->program)) {
  std::vector<const ir::Stmt*> trusted;
  ir::forEachStmt(this->program.body, [&](const ir::Stmt& stmt) {
    if (stmt.is<ir::Survey>() && stmt.as<ir::Survey>()->trusted)
      trusted.push_back(&stmt);
  });
  if (trusted.empty())
    return;
  // All other proofs take a trusted survey for a plain one, which it is if its promise holds.
  Steps trusting(algebra, shapes, program.machine.io);
  trusting.stopsAtExpect = true;
  States states = Facts(false).blank(program.machine);
  Flow flow;
  flow.pass(trusting.lower(this->program), states);
  for (const ir::Stmt* stmt : trusted)
    if (flow.findsOnlyBlankRecords(*stmt->as<ir::Survey>()))
      ++promisesKept;
    else
      promisesInDoubt.push_back(stmt->span);
}

Prover::Prover(const ir::Program& original, Z3& z3, Budget budget)
    : budget(budget), algebra(original.machine.width, budget.work), solver(algebra, z3),
      current(std::make_unique<Version>(original, algebra, shapes)) {}

void Prover::check(std::string_view pass, const ir::Program& program,
                   llvm::function_ref<void(ir::Program&)> rerun) {
  if (isBroken)
    return;
  Score& score = scores[std::string(pass)];
  if (const std::string change = outlineChange(current->program, program); !change.empty()) {
    findings.push_back({std::string(pass), {}, {{Counterexample::Basis::Text, change}}});
    ++score.refuted;
    isBroken = true;
    return;
  }
  const std::size_t oldShapes = shapes.numbers.size();
  auto next = std::make_unique<Version>(program, algebra, shapes);
  std::deque<ir::Block> witnesses;
  const auto witness = [&](CodeRef code) -> Code {
    std::optional<ir::Block> block = sourceOf(code);
    if (block)
      block = rewrittenAlone(std::move(*block), program.machine, rerun);
    return block ? next->steps.lower(witnesses.emplace_back(std::move(*block))) : code.vec();
  };
  Comparison comparison(next->steps, solver, witness);
  compare(*next, oldShapes, comparison);

  comparison.proved += next->promisesKept - std::min(next->promisesKept, current->promisesKept);
  std::vector<ir::Span>& oldDoubts = current->promisesInDoubt;
  for (const ir::Span span : next->promisesInDoubt)
    if (const auto old = llvm::find(oldDoubts, span); old != oldDoubts.end())
      oldDoubts.erase(old);
    else
      comparison.doubts.push_back({span});

  (isCovered(program) ? score.proved : score.undecided) += comparison.proved;
  if (!isCovered(program) && comparison.proved > 0)
    findings.push_back({std::string(pass), {}, {}});
  // After the first mistake of a pass, a run of the program would differ whatever came next.
  bool isRefuted = false;
  for (const Doubt& doubt : comparison.doubts) {
    Finding& finding = findings.emplace_back(Finding{std::string(pass), doubt.span, {}});
    for (const Site& site : doubt.sites) {
      if (isRefuted || !isCovered(program) || budget.replaySteps == 0)
        break;
      finding.counterexample =
          findCounterexample(site, site.lead == 0 && sameShape(witness(site.before), site.after),
                             current->program, next->program, budget.replaySteps);
      isRefuted = finding.counterexample.has_value();
    }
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
      whole.emplace().pass(body, states);
    }
    return *whole;
  };

  if (!sameShape(body, next.body) &&
      reachesSameState(body, next.body, oldShapes, program.machine,
                       std::min(budget.evalSteps, UINT64_MAX / 4) * stepsPerEvalStep))
    ++comparison.proved;
  else
    comparison.compare(body, {next.body}, [&] {
      if (nothing.isZeroOffTape())
        analyze();
      return nothing.blank(program.machine);
    });
  // Calls are taken to do the same in both programs, which this shows.
  for (std::size_t index = 0; index < next.steps.routines.size(); ++index)
    comparison.compare(current->steps.routines[index],
                       {.rest = next.steps.routines[index], .inRoutine = true},
                       [&] { return analyze().atCallsOf(index, nothing); });
}

Score Prover::total() const {
  Score sum;
  for (const auto& [pass, score] : scores)
    sum += score;
  return sum;
}

} // namespace bfaot::prove
