// trust-surveys: keeps at run time a fact about lanes that cannot be proved.
//
// A program's lanes often stay blank only because its scratch cells are clean and its flags stop
// its scans, for reasons that lie in its data. So the search for invariants is made again, taking
// for granted whatever would keep it from losing the pointer. Each such guess becomes an `expect`.
// While none of those has failed, the run is one that the search has covered, at any width, so the
// surveys that it found blank need not look. After a failure they look as before.
#include "passes/analysis/flow.h"
#include "passes/rewriting.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

class Guesser : public Flow::Observer {
public:
  Guesser(Program& program, llvm::ArrayRef<RoutineSummary> routines)
      : width(program.machine.width), effects(width, routines),
        flow(program, routines, fuelFor(program.body), program.routines()) {
    flow.assumption = [&](const Stmt& stmt, const States& states) -> std::optional<Expr> {
      if (stmt.is<Assign>() || stmt.is<Move>())
        return std::nullopt;
      if (const auto found = guesses.find(&stmt); found != guesses.end())
        return found->second;
      std::optional<Expr> guess = flow.hasFuel() ? guessBefore(stmt, states) : std::nullopt;
      if (guess)
        guesses.try_emplace(&stmt, *guess);
      return guess;
    };
    flow.run(program.body, AbstractTape::blank(), *this);
    flow.runRoutines(*this);
  }

  void see(Stmt& stmt, const States& states) override {
    const auto* survey = stmt.as<Survey>();
    if (survey != nullptr && !survey->trusted && !survey->cells.empty() &&
        llvm::all_of(states, [&](const auto& tape) { return findsAllBlank(*survey, tape); }))
      blank.insert(&stmt);
  }
  void seeEndOfTrip(const Stmt& /*loop*/, const States& /*states*/) override {}

  /// What is taken for granted before each of these statements.
  llvm::DenseMap<const Stmt*, Expr> guesses;
  llvm::DenseSet<const Stmt*> blank;

private:
  std::optional<Expr> guessBefore(const Stmt& stmt, const States& states) {
    if (const auto* branch = stmt.as<If>(); branch != nullptr && branch->guarded)
      return guessGuard(*branch, states);
    if (const auto* scan = stmt.as<Scan>())
      return guessShort(*scan, states);
    const auto* loop = stmt.as<Loop>();
    return loop != nullptr ? guessWhichEnters(*loop, states) : std::nullopt;
  }

  /// A guard holds if the pointer would be lost without it.
  std::optional<Expr> guessGuard(const If& guard, const States& states) {
    const auto holds = [&](const AbstractTape& tape) {
      return tape.about(guard.condition).isNonZero();
    };
    const auto fails = [&](const AbstractTape& tape) { return tape.about(guard.condition).isZero(); };
    if (llvm::all_of(states, holds) || llvm::all_of(states, fails) ||
        (!jumpsOut(guard.then) && effects.of(guard.otherwise).shift.only()))
      return std::nullopt;
    return guard.condition;
  }

  /// A scan that would stop at a flag a little further on is half of an if/else.
  std::optional<Expr> guessShort(const Scan& scan, const States& states) const {
    const Offset next = scan.offset + scan.stride;
    if (scan.mark != 0 || llvm::none_of(states, [&](const AbstractTape& tape) {
          return stepsOfShortScan(scan, tape.facts()).value_or(0) > 1 &&
                 tape.facts().at(scan.offset).isUnknown() && tape.facts().at(next).isUnknown();
        }))
      return std::nullopt;
    return isZero(cell(width, next) - scan.target);
  }

  /// Of two arms of an if/else, one is sure to enter the loop, so the other is not meant to. A cell
  /// that they know to differ tells them apart.
  std::optional<Expr> guessWhichEnters(const Loop& loop, const States& states) const {
    if (states.size() != 2)
      return std::nullopt;
    const bool firstEnters = states.front().facts().at(loop.offset).isNonZero();
    const Facts& sure = states[firstEnters ? 0 : 1].facts();
    const Facts& unsure = states[firstEnters ? 1 : 0].facts();
    if (!sure.at(loop.offset).isNonZero() || !unsure.at(loop.offset).isUnknown())
      return std::nullopt;
    for (Offset distance = 1; distance <= Offset{budgets::knownCells}; ++distance) {
      for (const Offset offset : {loop.offset - distance, loop.offset + distance}) {
        const std::optional<Value> value = sure.at(offset).constant();
        if (value && unsure.at(offset).constant().value_or(*value) != *value)
          return isZero(cell(width, loop.offset) * isNonZero(cell(width, offset) - *value));
      }
    }
    return std::nullopt;
  }

  Width width;
  EffectsCache effects;
  Flow flow;
};

} // namespace

void trustSurveys(Program& program, Context& context) {
  bool looks = false;
  forEachStmt(program.body, [&](const Stmt& stmt) {
    looks = looks || (stmt.is<Survey>() && !stmt.as<Survey>()->cells.empty());
  });
  if (!looks)
    return;
  const Guesser guesser(program, context.routines);
  if (guesser.blank.empty())
    return;
  replaceStatements(program.body, [&](Stmt& stmt) -> std::optional<Block> {
    if (guesser.blank.contains(&stmt)) {
      stmt.as<Survey>()->trusted = true;
      context.countRewrite();
    }
    const auto guess = guesser.guesses.find(&stmt);
    if (guess == guesser.guesses.end())
      return std::nullopt;
    auto* guard = stmt.as<If>();
    if (guard == nullptr)
    {
      Stmt expect{Expect{guess->second}, stmt.span};
      return blockOf(std::move(expect), std::move(stmt));
    }
    // The guard makes the test already.
    guard->otherwise.insert(guard->otherwise.begin(), {Expect{constant(program.machine.width, 0)}, stmt.span});
    return std::nullopt;
  });
}

} // namespace bfaot::passes
