// known-values and invariants: remove the loops, tests, checks and stores that the facts settle.
//
// analysis/flow.h gives facts that hold on every path to a statement, at every width. known-values
// takes linear time, and knows a routine only by its summary. invariants searches for what survives
// every trip of each loop, through the whole program, so it also knows the scratch cells and lanes
// that are used and restored. It rewrites a routine by what holds at all of its calls.
#include "passes/analysis/flow.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Edits expressions as it sees them, and blocks afterward, since the flow holds on to those.
class Simplifier : public Flow::Observer {
public:
  Simplifier(const Flow& flow, Width width, Context& context)
      : flow(flow), width(width), context(context) {}

  void see(Stmt& stmt, const States& states) override {
    const auto always = [&](auto holds) { return llvm::all_of(states, holds); };
    const auto alwaysIs = [&](Offset offset, Value value) {
      return always([&](const auto& tape) { return tape.facts().at(offset).constant() == value; });
    };
    forEachExpr(stmt, [&](Expr& expr) {
      Expr simpler = states.front().simplify(expr);
      if (simpler.sharesNodeWith(expr) || (states.size() > 1 && !always([&](auto& tape) {
                                             return tape.simplify(expr) == simpler;
                                           })))
        return;
      expr = std::move(simpler);
      context.countRewrite();
    });
    if (auto* assign = stmt.as<Assign>()) {
      if (std::erase_if(assign->stores, [&](const Store& store) {
            return store.value.isCell(store.offset) ||
                   (store.value.isConstant() && alwaysIs(store.offset, store.value.number()));
          }))
        context.countRewrite();
      if (assign->stores.empty())
        fates[&stmt] = Fate::Goes;
    } else if (const auto* branch = stmt.as<If>()) {
      if (always([&](auto& tape) { return tape.facts().about(branch->condition).isZero(); }))
        decide(stmt, Fate::TakesElse);
      else if (always(
                   [&](auto& tape) { return tape.facts().about(branch->condition).isNonZero(); }))
        decide(stmt, Fate::TakesThen);
    } else if (const auto* loop = stmt.as<Loop>()) {
      if (alwaysIs(loop->offset, 0))
        remove(stmt, "the cell is zero");
    } else if (const auto* scan = stmt.as<Scan>()) {
      if (alwaysIs(scan->offset, scan->target))
        remove(stmt, "the scan starts on the cell it looks for");
    } else if (const auto* survey = stmt.as<Survey>()) {
      if (always([&](const auto& tape) { return flow.reachesLimit(*survey, tape); }))
        decide(stmt, Fate::FindsAllBlank);
    } else if (const auto* check = stmt.as<Check>()) {
      if (always([&](const auto& tape) { return tape.hasOnTape(check->offset); }))
        decide(stmt, Fate::Goes);
    } else if (const auto* tally = stmt.as<Tally>(); tally != nullptr && tally->amount.is(0)) {
      fates[&stmt] = Fate::Goes;
    }
  }

  void seeEndOfTrip(const Stmt& loop, const States& states) override {
    const Offset tested = loop.as<Loop>()->offset;
    if (!llvm::all_of(states, [&](const auto& tape) { return tape.facts().at(tested).isZero(); }))
      return;
    context.loopBecame(loop.span, "an if: one trip leaves the tested cell zero");
    fates[&loop] = Fate::RunsOnce;
  }

  void finish(Block& body) {
    if (!fates.empty())
      replaceStatements(body, [&](Stmt& stmt) { return replacementOf(stmt); });
  }

private:
  enum class Fate : std::uint8_t { Goes, TakesThen, TakesElse, RunsOnce, FindsAllBlank };

  void decide(const Stmt& stmt, Fate fate) {
    context.countRewrite();
    fates[&stmt] = fate;
  }

  void remove(const Stmt& loop, const char* reason) {
    context.loopRemoved(loop.span, reason);
    fates[&loop] = Fate::Goes;
  }

  std::optional<Block> replacementOf(Stmt& stmt) const {
    const auto found = fates.find(&stmt);
    if (found == fates.end())
      return std::nullopt;
    switch (found->second) {
    case Fate::Goes:
      break;
    case Fate::TakesThen:
      return std::move(stmt.as<If>()->then);
    case Fate::TakesElse:
      return std::move(stmt.as<If>()->otherwise);
    case Fate::RunsOnce:
      return blockOf(ifStmt(cell(width, stmt.as<Loop>()->offset), std::move(stmt.as<Loop>()->body),
                            stmt.span));
    case Fate::FindsAllBlank:
      Survey& survey = *stmt.as<Survey>();
      return blockOf(Stmt{Let{{{survey.name, survey.limit}}, std::move(survey.body)}, stmt.span});
    }
    return Block();
  }

  const Flow& flow;
  Width width;
  Context& context;
  llvm::DenseMap<const Stmt*, Fate> fates;
};

} // namespace

void propagateKnownValues(Program& program, Context& context) {
  Flow flow(program, context.routines, 0);
  Simplifier simplifier(flow, program.machine.width, context);
  flow.run(program.body, AbstractTape::atStartOf(program), simplifier);
  for (Block& routine : program.routines())
    flow.run(routine, {}, simplifier);
  simplifier.finish(program.body);
}

void propagateInvariants(Program& program, Context& context) {
  Flow flow(program, context.routines, fuelFor(program.body), program.routines());
  Simplifier simplifier(flow, program.machine.width, context);
  flow.run(program.body, AbstractTape::atStartOf(program), simplifier);
  // A search that has given up knows next to nothing at the calls.
  if (flow.hasFuel())
    flow.runRoutines(simplifier);
  simplifier.finish(program.body);
}

} // namespace bfaot::passes
