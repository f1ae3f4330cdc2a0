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
constexpr std::uint64_t stepsForRest = 400'000;
constexpr std::size_t guessedTapes = 24;
constexpr Offset guessedRadius = 24;
constexpr Offset farthestFact = 256;
constexpr std::size_t tapesPerRealRun = 4;
constexpr std::array<std::string_view, 4> inputs = {
    "\3\2\5\1\4\7\2\3\1\6\2\1", std::string_view("\1\0\2\0\0\3\0\1", 8), "Hello, 42\n", ""};

/// Makes room for a new first arm.
void renumberJumps(ir::Block& block, std::size_t arms) {
  for (ir::Stmt& stmt : block) {
    if (auto* jump = stmt.as<ir::Jump>())
      jump->arm = ir::min(jump->arm, ir::constant(jump->arm.width(), arms)) + 1;
    else if (!stmt.is<ir::Dispatch>())
      ir::forEachBlock(stmt, [&](ir::Block& inner) { renumberJumps(inner, arms); });
  }
}

/// Not inside a statement that gives names, or a routine, since what those hold is not known.
bool canResumeAt(const Point& point, ir::Width width) {
  if (point.outer == nullptr)
    return !point.inRoutine;
  const ir::Stmt& owner = *point.owner().source;
  return (owner.is<ir::Loop>() || owner.is<ir::If>() ||
          (owner.is<ir::Dispatch>() && point.owner().blocks.size() < width.max())) &&
         canResumeAt(*point.outer, width);
}

ir::Block restOfProgram(const Point& start, ir::Width width) {
  ir::Block rest = sourceOf(start.rest);
  for (const Point* point = &start; point->outer != nullptr; point = point->outer) {
    const ir::Stmt& owner = *point->owner().source;
    if (const auto* dispatch = owner.as<ir::Dispatch>()) {
      rest.push_back({ir::Jump{ir::constant(width, point->block + 1)}});
      ir::Dispatch resumed{{std::move(rest)}};
      llvm::append_range(resumed.arms, dispatch->arms);
      for (ir::Block& arm : resumed.arms)
        renumberJumps(arm, dispatch->arms.size());
      rest = ir::blockOf(ir::Stmt{std::move(resumed)});
    }
    ir::append(rest, sourceOf(point->outer->rest.drop_front(owner.is<ir::Loop>() ? 0 : 1)));
  }
  return rest;
}

/// Some code of a program, to be run on any tape.
class Excerpt {
public:
  Excerpt(const ir::Program& whole, ir::Block code, Offset lead) {
    program.machine = whole.machine;
    program.body =
        ir::blockOf(ir::Stmt{ir::Move{0}}, ir::Stmt{ir::Assign{}}, ir::Stmt{ir::Move{lead}});
    ir::append(program.body, std::move(code));
    if (!whole.routines().empty())
      program.body.push_back(whole.body.back());
  }

  Trial run(const Counterexample& start, std::uint64_t limit, std::uint64_t& steps) {
    ir::Assign tape;
    for (const auto& [offset, value] : start.cells)
      tape.stores.push_back({offset, ir::constant(program.machine.width, value)});
    program.body[0].node = ir::Move{start.pointer};
    program.body[1].node = std::move(tape);
    Trial trial = runTrial(program, start.input, start.pointer, std::min(limit, steps));
    steps -= std::min(steps, trial.steps);
    return trial;
  }

private:
  ir::Program program;
};

class Search {
public:
  Search(const Site& site, bool anyTape, const ir::Program& before, const ir::Program& after,
         std::uint64_t& steps)
      : site(site), anyTape(anyTape), before(before), after(after), steps(steps),
        pieceBefore(before, sourceOf(site.piece.before), 0),
        pieceAfter(after, sourceOf(site.piece.after), site.lead) {}

  std::optional<Counterexample> run() {
    const std::optional<std::uint64_t> size = before.machine.tapeSize;
    if (anyTape && (!size || *size > 1000)) {
      const auto middle = static_cast<Offset>(size.value_or(0) / 2);
      for (const Cells& suspect : site.suspects)
        for (const Value others : {0, 1})
          if (trySuspect({middle, withinFacts(suspect, [&] { return others; }), "\3"}))
            return shrunk();
      // A fixed seed, so that a compile always gets the same verdicts.
      std::mt19937_64 random;
      for (std::size_t round = 0; round < guessedTapes; ++round) {
        const auto guess = [&] { return random() % 8 > round % 6 ? 0 : 1 + (random() % 4); };
        if (differOn({middle, withinFacts({}, guess), "\3"}, stepsForGuess))
          return shrunk();
      }
    }
    return llvm::any_of(inputs, [&](std::string_view input) { return tryRealRun(input); })
               ? std::optional(found)
               : std::nullopt;
  }

private:
  /// Clears the cells that make no difference.
  Counterexample shrunk() {
    Counterexample best = found;
    if (differOn({best.pointer, best.cells}, stepsForSuspect))
      best = found;
    for (const auto& [offset, value] : Cells(best.cells)) {
      Counterexample smaller = best;
      smaller.cells.erase(offset);
      if (site.facts.at(offset).allows(0) && differOn(smaller, stepsForSuspect))
        best = found;
    }
    return best;
  }

  Cells withinFacts(Cells cells, llvm::function_ref<Value()> other) const {
    for (Offset offset = -guessedRadius; offset <= guessedRadius; ++offset)
      cells.try_emplace(offset, before.machine.width.wrap(other()));
    for (Offset offset = -farthestFact; offset <= farthestFact; ++offset)
      if (const Fact fact = site.facts.at(offset); !fact.allows(cells[offset]))
        cells[offset] = fact.kind == Fact::Kind::OneOf ? fact.high : 1;
    std::erase_if(cells,
                  [](const auto& cell) { return cell.second == 0 || !areNear(cell.first, 0); });
    return cells;
  }

  /// Where a step of induction fails, the loop is wrong on that tape or on the one a trip later.
  bool trySuspect(Counterexample start) {
    if (differOn(start, stepsForSuspect))
      return true;
    const auto* loop =
        site.piece.before.empty() ? nullptr : site.piece.before.front()->source->as<ir::Loop>();
    if (loop == nullptr || site.piece.before.front()->shift != 0 ||
        !start.cells.contains(loop->offset))
      return false;
    start.cells = withinFacts(Excerpt(before, loop->body, 0).run(start, stepsForGuess, steps).cells,
                              [] { return 0; });
    return differOn(start, stepsForSuspect);
  }

  bool tryRealRun(std::string_view input) {
    if (site.before.rest.empty())
      return false;
    ir::Stepper run(before, input);
    std::size_t tapes = 0;
    do {
      if (run.upcoming() != site.before.rest.front()->source)
        continue;
      if (differOn({run.pointer(), cellsOf(run, run.pointer()), std::string(input)}, stepsForGuess))
        return true;
      ++tapes;
    } while (tapes < tapesPerRealRun && run.steps() < stepsToReachSite &&
             run.step() == ir::Stepper::Status::Running);
    steps -= std::min(steps, run.steps());
    return false;
  }

  bool differOn(Counterexample start, std::uint64_t limit) {
    // The pieces alone are quick to run, and agree on nearly every tape.
    if (!jumpsOut(site.piece.before) && !jumpsOut(site.piece.after)) {
      const Trial first = pieceBefore.run(start, limit, steps);
      const Trial second = pieceAfter.run(start, limit, steps);
      const bool endApart = first.status == ir::Stepper::Status::Finished &&
                            second.status == first.status && first.pointer != second.pointer;
      if (!endApart && differenceBetween(first, second, true).empty())
        return false;
    }
    if (!restBefore) {
      restBefore.emplace(before, restOfProgram(site.before, before.machine.width), 0);
      restAfter.emplace(after, restOfProgram(site.after, before.machine.width), site.lead);
    }
    const Trial first = restBefore->run(start, std::max(limit, stepsForRest), steps);
    const Trial second = restAfter->run(start, std::max(limit, stepsForRest), steps);
    found = std::move(start);
    found.difference = differenceBetween(first, second, anyTape);
    return !found.difference.empty();
  }

  const Site& site;
  bool anyTape;
  const ir::Program& before;
  const ir::Program& after;
  std::uint64_t& steps;
  Excerpt pieceBefore;
  Excerpt pieceAfter;
  std::optional<Excerpt> restBefore;
  std::optional<Excerpt> restAfter;
  Counterexample found;
};

} // namespace

ir::Block sourceOf(CodeRef code) {
  ir::Block block;
  for (const Step* step : code)
    block.push_back(*step->source);
  return block;
}

std::optional<Counterexample> findCounterexample(const Site& site, bool anyTape,
                                                 const ir::Program& before,
                                                 const ir::Program& after, std::uint64_t& steps) {
  // A tape does not say how far a ring has turned.
  if (steps == 0 || before.machine.ringSize || !canResumeAt(site.before, before.machine.width) ||
      !canResumeAt(site.after, before.machine.width))
    return std::nullopt;
  return Search(site, anyTape, before, after, steps).run();
}

} // namespace bfaot::prove
