#include "compiler/prove/replay.h"

#include "compiler/prove/trial.h"
#include "ir/build.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

#include <array>
#include <random>

namespace bfaot::prove {
namespace {

constexpr std::uint64_t stepsForSuspect = 4'000'000;
constexpr std::uint64_t stepsForGuess = 20'000;
constexpr std::uint64_t stepsToReachSite = 50'000;
constexpr std::uint64_t stepsForProgram = 400'000;
constexpr std::size_t guessedTapes = 24;
constexpr Offset guessedRadius = 24;
constexpr Offset farthestFact = 256;
constexpr std::size_t tapesPerRealRun = 4;
constexpr std::array<std::string_view, 4> inputs = {
    "\3\2\5\1\4\7\2\3\1\6\2\1", std::string_view("\1\0\2\0\0\3\0\1", 8), "Hello, 42\n", ""};

class Search {
public:
  Search(const Site& site, const ir::Machine& machine, std::uint64_t& steps)
      : site(site), machine(machine), steps(steps), before(sourceOf(site.before)),
        after(sourceOf(site.after)) {}

  std::optional<Counterexample> onAnyTape() {
    if (!canRunPieces() || machine.tapeSize.value_or(UINT64_MAX) <= 1000)
      return std::nullopt;
    for (const Cells& suspect : site.suspects)
      for (const Value others : {0, 1})
        if (trySuspect(withinFacts(suspect, [&] { return others; })))
          return shrunk();
    // A fixed seed, so that a compile always gets the same verdicts.
    std::mt19937_64 random;
    for (std::size_t round = 0; round < guessedTapes; ++round) {
      const auto guess = [&] { return random() % 8 > round % 6 ? 0 : 1 + (random() % 4); };
      if (differOn(withinFacts({}, guess), stepsForGuess))
        return shrunk();
    }
    return std::nullopt;
  }

  /// If the programs differ on this input, the site may be where they part.
  bool mayMatter(const ir::Program& program, std::string_view input) {
    if (!canRunPieces() || site.before.empty())
      return true;
    ir::Stepper run(program, input);
    std::size_t tapes = 0;
    do {
      if (run.upcoming() != site.before.front()->source)
        continue;
      if (differOn({Basis::Piece, "", "\3", run.pointer(), cellsOf(run, run.pointer())},
                   stepsForGuess))
        return true;
      ++tapes;
    } while (tapes < tapesPerRealRun && run.steps() < stepsToReachSite &&
             run.step() == ir::Stepper::Status::Running);
    steps -= std::min(steps, run.steps());
    return false;
  }

private:
  using Basis = Counterexample::Basis;

  /// A tape does not say how far a ring has turned.
  bool canRunPieces() const { return before && after && site.lead == 0 && !machine.ringSize; }

  Trial run(const ir::Block& code, const Counterexample& start, std::uint64_t limit) {
    ir::Assign tape;
    for (const auto& [offset, value] : start.cells)
      tape.stores.push_back({offset, ir::constant(machine.width, value)});
    ir::Program program;
    program.machine = machine;
    program.body = ir::blockOf(ir::Stmt{ir::Move{start.pointer}}, ir::Stmt{std::move(tape)});
    llvm::append_range(program.body, code);
    return runTrial(program, start.input, start.pointer, limit, steps);
  }

  bool differOn(Counterexample start, std::uint64_t limit) {
    const Trial first = run(*before, start, limit);
    start.difference = differenceBetween(first, run(*after, start, limit), true);
    if (!start.difference.empty())
      found = start;
    return !start.difference.empty();
  }

  /// Drops the input and clears the cells that make no difference.
  Counterexample shrunk() {
    differOn({Basis::Piece, "", "", found.pointer, found.cells}, stepsForSuspect);
    for (const auto& [offset, value] : Cells(found.cells)) {
      Counterexample smaller = found;
      smaller.cells.erase(offset);
      if (site.facts.at(offset).allows(0))
        differOn(smaller, stepsForSuspect);
    }
    return found;
  }

  Counterexample withinFacts(Cells cells, llvm::function_ref<Value()> other) const {
    for (Offset offset = -guessedRadius; offset <= guessedRadius; ++offset)
      cells.try_emplace(offset, machine.width.wrap(other()));
    for (Offset offset = -farthestFact; offset <= farthestFact; ++offset)
      if (const Fact fact = site.facts.at(offset); !fact.allows(cells[offset]))
        cells[offset] = fact.example();
    std::erase_if(cells,
                  [](const auto& cell) { return cell.second == 0 || !areNear(cell.first, 0); });
    return {Basis::Piece, "", "\3", static_cast<Offset>(machine.tapeSize.value_or(0) / 2), cells};
  }

  /// Where a step of induction fails, the loop is wrong on that tape or on the one a trip later.
  bool trySuspect(const Counterexample& start) {
    const auto* loop = before->empty() ? nullptr : before->front().as<ir::Loop>();
    return differOn(start, stepsForSuspect) ||
           (loop != nullptr && site.before.front()->shift == 0 &&
            differOn(withinFacts(run(loop->body, start, stepsForGuess).cells, [] { return 0; }),
                     stepsForSuspect));
  }

  const Site& site;
  const ir::Machine& machine;
  std::uint64_t& steps;
  std::optional<ir::Block> before;
  std::optional<ir::Block> after;
  Counterexample found{Basis::Piece};
};

} // namespace

std::optional<ir::Block> sourceOf(CodeRef code) {
  ir::Block block;
  for (const Step* step : code) {
    if (step->source == nullptr || step->jumpsOut || !step->freeNames.empty())
      return std::nullopt;
    block.push_back(*step->source);
  }
  bool calls = false;
  ir::forEachStmt(block, [&](const ir::Stmt& stmt) { calls |= stmt.is<ir::Call>(); });
  return calls ? std::nullopt : std::optional(std::move(block));
}

std::optional<Counterexample> findCounterexample(const Site& site, bool anyTape,
                                                 const ir::Program& before,
                                                 const ir::Program& after, std::uint64_t& steps) {
  Search search(site, before.machine, steps);
  if (std::optional<Counterexample> found = anyTape ? search.onAnyTape() : std::nullopt)
    return found;
  for (const std::string_view input : inputs) {
    if (!search.mayMatter(before, input))
      continue;
    const Trial first = runTrial(before, input, 0, stepsForProgram, steps);
    const Trial second = runTrial(after, input, 0, stepsForProgram, steps);
    if (const std::string difference = differenceBetween(first, second, false); !difference.empty())
      return Counterexample{Counterexample::Basis::Program, difference, std::string(input)};
  }
  return std::nullopt;
}

} // namespace bfaot::prove
