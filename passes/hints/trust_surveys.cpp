// trust-surveys: keeps at run time a fact about lanes that cannot be proved.
//
// A program's lanes often stay blank only because its scratch cells are clean and its guards hold,
// for reasons that lie in its data. So the search for invariants is made again, taking for granted
// whatever would keep it from losing the pointer or a lane. Each such guess becomes an `expect`.
// While none of those has failed, the run is one that the search has covered, at any width, so the
// surveys that it found blank need not look. After a failure they look as before.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/flow.h"
#include "passes/rewriting.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace bfaot::passes {

using namespace ir;

namespace {

using Cells = std::map<Offset, Value>;

/// What the executor guesses at an if/else that is spelled with moves, even one that it cannot
/// follow to the end.
class Scratch : private Executor {
public:
  Scratch(llvm::ArrayRef<Stmt> code, const Program& program)
      : Executor(program.machine.width), routines(program.routines()) {
    Path path{Track(width)};
    for (std::size_t taken = 1; taken > 0 && !code.empty() && cells.empty();) {
      taken = step(code, path, {});
      code = code.drop_front(taken);
    }
  }

  Cells cells;

private:
  std::size_t step(llvm::ArrayRef<Stmt> code, Path& path, Other other) override {
    if (const auto* call = code.front().as<Call>())
      return follow(routines[call->routine], path) ? 1 : 0;
    const llvm::SaveAndRestore deeper(depth, depth + 1);
    const std::size_t taken = depth > deepestTest ? 0 : Executor::step(code, path, other);
    if (other || depth == 1)
      cells.insert(path.track.guesses.begin(), path.track.guesses.end());
    return taken;
  }

  /// Code further in belongs to the blocks of the if/else, and has guesses of its own.
  static constexpr unsigned deepestTest = 3;

  llvm::ArrayRef<Block> routines;
  unsigned depth = 0;
};

/// The scratch cells of the if/else whose flag the first statement raises, if it does.
Cells scratchOf(llvm::ArrayRef<Stmt> code, const Program& program) {
  const Stmt& first = hasFallback(code.front()) && !code.front().as<If>()->then.empty()
                          ? code.front().as<If>()->then.back()
                          : code.front();
  const auto* assign = first.as<Assign>();
  const auto split = code.drop_front().drop_while(
      [](const Stmt& stmt) { return stmt.is<Move>() || stmt.is<Check>(); });
  if (assign == nullptr || split.empty() || hasFallback(split.front()) || !isLight(split.front()) ||
      shiftOf(split.front()))
    return {};
  Cells cells = Scratch(code.take_front(2 * budgets::statementsApart.limit), program).cells;
  const auto isFlag = [&](const Store& store) {
    return store.value.isConstant() ? !store.value.is(0)
                                    : addedConstant(store) && cells.contains(store.offset);
  };
  return llvm::any_of(assign->stores, isFlag) ? cells : Cells();
}

/// Those that run as a rule, and look at cells. Trusting others would not repay the `expect`s.
std::vector<const Stmt*> usualSurveys(const Block& code) {
  std::vector<const Stmt*> surveys;
  forEachUsualStmt(code, [&](const Stmt& stmt) {
    if (stmt.is<Survey>() && !stmt.as<Survey>()->cells.empty())
      surveys.push_back(&stmt);
  });
  return surveys;
}

bool looksAtCells(const Block& code) {
  return !usualSurveys(code).empty();
}

class Guesser : public Flow::Observer {
public:
  /// Makes no guess before the statements in `refuted`, and adds to them.
  Guesser(Program& program, llvm::ArrayRef<RoutineSummary> routines,
          llvm::DenseSet<const Stmt*>& refuted)
      : program(program), width(program.machine.width),
        effects(width, routines, EffectsCache::Reads::LeftOut),
        flow(program, routines, fuelFor(program.body), program.routines()) {
    flow.assumption = [&](llvm::ArrayRef<Stmt> code, const States& states) -> std::optional<Expr> {
      if (refuted.contains(&code.front()))
        return std::nullopt;
      // A guess only ever grows, so what was found under a smaller one stays true.
      if (const Expr guess = guessBefore(code, states); !guess.is(1)) {
        Expr& all = guesses.try_emplace(&code.front(), guess).first->second;
        all = all * guess;
      }
      const auto found = guesses.find(&code.front());
      if (found == guesses.end())
        return std::nullopt;
      // A later guess may show this one to be false. Then the search has missed the real runs.
      if (llvm::all_of(states,
                       [&](const auto& tape) { return tape.about(found->second).isZero(); })) {
        refuted.insert(&code.front());
        isSpoiled = true;
      }
      return found->second;
    };
    flow.run(program.body, AbstractTape::atStartOf(program), *this);
    if (llvm::any_of(program.routines(), looksAtCells))
      flow.runRoutines(*this);
  }

  void see(Stmt& stmt, const States& states) override {
    const auto* survey = stmt.as<Survey>();
    if (survey != nullptr && !survey->trusted && !survey->cells.empty() &&
        llvm::all_of(states, [&](const auto& tape) { return findsAllBlank(*survey, tape); }))
      blank.insert(&stmt);
  }
  /// What is taken for granted before each of these statements.
  llvm::DenseMap<const Stmt*, Expr> guesses;
  llvm::DenseSet<const Stmt*> blank;
  bool isSpoiled = false;

private:
  Expr guessBefore(llvm::ArrayRef<Stmt> code, const States& states) {
    const Stmt& stmt = code.front();
    if (!flow.hasFuel())
      return constant(width, 1);
    if (const auto* branch = stmt.as<If>();
        branch != nullptr && branch->guarded && !onlyAssigns(stmt))
      return guesses.contains(&stmt) ? constant(width, 1) : guessGuard(*branch, states);
    Cells cells;
    if (const auto* survey = stmt.as<Survey>()) {
      const Offsets records = Offsets(survey->stride).repeated(survey->limit.upperBound() - 1);
      // The first record is often the registers, of which less is known than of the others.
      for (const Offset offset : survey->cells) {
        cells[offset] = 0;
        for (const AbstractTape& tape : states)
          surveyed.add(tape.pointer() + records + offset);
      }
    } else if (const AbstractTape& tape = states.front();
               stmt.is<Goto>() && !tape.pointer().only()) {
      // An indexed access leaves blank what the surveys look at.
      for (Offset near = -budgets::cellsRestored; near <= budgets::cellsRestored; ++near)
        if (isInSurveyedLane(tape.pointer() + near))
          cells[near] = 0;
      // So many are not all blank, and take longer to test than a survey.
      if (cells.size() > budgets::cellsExpected)
        cells.clear();
    } else if (onlyAssigns(stmt) && states.size() == 1) {
      const auto [entry, isNew] = scratch.try_emplace(&stmt);
      if (isNew)
        entry->second = scratchOf(code, program);
      cells = entry->second;
    }
    Expr guess = constant(width, 1);
    for (const auto& [offset, value] : cells)
      if (llvm::any_of(states, [&](const AbstractTape& tape) {
            const Fact fact = tape.facts().at(offset);
            return !fact.constant() && fact.allows(value);
          }))
        guess = guess * isZero(cell(width, offset) - value);
    return guess;
  }

  /// On every visit: a cell that only may be in one holds data on the others.
  bool isInSurveyedLane(const Offsets& cell) const {
    return llvm::any_of(surveyed.parts(), [&](const Offsets& lane) {
      return lane.meets(cell) && lane.stride() != 0 && cell.stride() % lane.stride() == 0;
    });
  }

  /// A guard holds if the pointer would be lost without it.
  Expr guessGuard(const If& guard, const States& states) {
    const bool isKnown = llvm::all_of(states, [&](const AbstractTape& tape) {
      return tape.about(guard.condition).constant().has_value();
    });
    if (isKnown || (!jumpsOut(guard.then) && effects.of(guard.otherwise).shift.only()))
      return constant(width, 1);
    return isNonZero(guard.condition);
  }

  const Program& program;
  Width width;
  /// As positions on the tape.
  Lanes surveyed;
  llvm::DenseMap<const Stmt*, Cells> scratch;
  EffectsCache effects;
  Flow flow;
};

} // namespace

void trustSurveys(Program& program, Context& context) {
  if (!looksAtCells(program.body))
    return;
  llvm::DenseSet<const Stmt*> refuted;
  std::optional<Guesser> search;
  for (unsigned round = 0; !search || search->isSpoiled; ++round) {
    if (round == budgets::roundsOfGuessing)
      return;
    search.emplace(program, context.routines, refuted);
  }
  const Guesser& guesser = *search;
  if (llvm::none_of(usualSurveys(program.body),
                    [&](auto* each) { return guesser.blank.contains(each); }))
    return;
  replaceStatements(program.body, [&](Stmt& stmt) -> std::optional<Block> {
    if (guesser.blank.contains(&stmt)) {
      stmt.as<Survey>()->trusted = true;
      context.countRewrite();
    }
    const auto guess = guesser.guesses.find(&stmt);
    if (guess == guesser.guesses.end())
      return std::nullopt;
    if (!assumesGuard(guess->second, stmt)) {
      Stmt expect{Expect{guess->second}, stmt.span};
      return blockOf(std::move(expect), std::move(stmt));
    }
    // The guard makes the test already.
    Block& plain = stmt.as<If>()->otherwise;
    plain.insert(plain.begin(), {Expect{constant(program.machine.width, 0)}, stmt.span});
    return std::nullopt;
  });
}

} // namespace bfaot::passes
