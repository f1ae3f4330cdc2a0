// known-values: follows constants and flags forward; removes dead loops, settled tests and stores
// that change nothing.
//
// A fact is kept only if it holds on every path to its point, back edges included: in a loop, a
// cell keeps its fact only if no trip changes it, or widens it by the constant that trips set.
// Values are wrapped to the cell width as they are computed, so the same reasoning serves every
// width.
#include "passes/analysis/effects.h"
#include "passes/analysis/facts.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

class Propagator {
public:
  Propagator(Width width, Context& context) : width(width), context(context) {}

  void run(Block& block, Facts& facts) {
    Block result;
    result.reserve(block.size());
    runInto(result, block, facts);
    block = std::move(result);
  }

private:
  void runInto(Block& result, Block& block, Facts& facts) {
    for (Stmt& stmt : block) {
      forEachExpr(stmt, [&](Expr& expr) { simplify(expr, facts); });
      if (stmt.is<Loop>())
        passLoop(result, stmt, facts);
      else if (stmt.is<If>())
        passIf(result, stmt, facts);
      else if (passSimple(stmt, facts))
        result.push_back(std::move(stmt));
    }
  }

  void simplify(Expr& expr, const Facts& facts) {
    if (Expr simpler = facts.simplify(expr); !simpler.sharesNodeWith(expr)) {
      expr = std::move(simpler);
      context.countRewrite();
    }
  }

  /// Returns whether the statement is still needed.
  bool passSimple(Stmt& stmt, Facts& facts) {
    if (auto* assign = stmt.as<Assign>())
      return passAssign(*assign, facts);
    if (const auto* move = stmt.as<Move>()) {
      facts.move(move->distance);
    } else if (const auto* read = stmt.as<Read>()) {
      facts.set(read->offset, {});
    } else if (const auto* data = stmt.as<Data>()) {
      for (Offset i = 0; i < std::ssize(data->values); ++i)
        facts.set(data->offset + i, Fact::exactly(data->values[i]));
    } else if (const auto* scan = stmt.as<Scan>()) {
      if (facts.at(scan->offset).constant() == scan->target) {
        context.loopRemoved(stmt.span, "the scan starts on the cell it looks for");
        return false;
      }
      facts = {};
      facts.set(scan->offset, Fact::exactly(scan->target));
    } else if (auto* detour = stmt.as<Detour>()) {
      run(detour->body, facts);
      facts = {};
    }
    return true;
  }

  bool passAssign(Assign& assign, Facts& facts) {
    const std::size_t idle = std::erase_if(assign.stores, [&](const Store& store) {
      return store.value.isCell(store.offset) ||
             (store.value.isConstant() &&
              facts.at(store.offset).constant() == store.value.number());
    });
    if (idle > 0)
      context.countRewrite();
    facts.apply(assign);
    return !assign.stores.empty();
  }

  void passIf(Block& result, Stmt& stmt, Facts& facts) {
    If& branch = *stmt.as<If>();
    const Fact condition = facts.about(branch.condition);
    if (condition.isZero() || condition.isNonZero()) {
      context.countRewrite();
      runInto(result, condition.isZero() ? branch.otherwise : branch.then, facts);
      return;
    }
    Facts taken = facts;
    taken.learn(branch.condition, true);
    run(branch.then, taken);
    facts.learn(branch.condition, false);
    run(branch.otherwise, facts);
    facts.merge(taken);
    result.push_back(std::move(stmt));
  }

  void passLoop(Block& result, Stmt& stmt, Facts& facts) {
    Loop& loop = *stmt.as<Loop>();
    if (facts.at(loop.offset).isZero()) {
      context.loopRemoved(stmt.span, "the cell is zero");
      return;
    }
    const Expr tested = cell(width, loop.offset);
    const Effects& trip = effects.of(loop.body);
    if (endsAfterOneTrip(loop, trip, facts)) {
      context.loopBecame(stmt.span, "an if: known values end it after one trip");
      Stmt branch = ifStmt(tested, std::move(loop.body), stmt.span);
      passIf(result, branch, facts);
      return;
    }

    if (!trip.balanced())
      facts = {};
    else
      for (const auto& [offset, change] : trip.changes)
        facts.set(offset, change.kind == Change::Kind::Sets
                              ? facts.at(offset).merged(Fact::exactly(change.value))
                              : Fact());
    Facts inside = facts;
    inside.learn(tested, true);
    run(loop.body, inside);
    facts.learn(tested, false);
    result.push_back(std::move(stmt));
  }

  bool endsAfterOneTrip(const Loop& loop, const Effects& trip, const Facts& facts) const {
    if (!trip.fixed)
      return false;
    const Offset next = loop.offset + trip.shift;
    const Fact before = trip.shift == 0 ? facts.at(next).givenNonZero() : facts.at(next);
    const auto found = trip.changes.find(next);
    if (found == trip.changes.end())
      return before.isZero();
    const Change& change = found->second;
    return change.always && change.kind == Change::Kind::Adds &&
           before.scaled(width, 1, change.value).isZero();
  }

  Width width;
  Context& context;
  EffectsCache effects{width};
};

} // namespace

void propagateKnownValues(Program& program, Context& context) {
  Facts facts = Facts::allZero();
  Propagator(program.machine.width, context).run(program.body, facts);
}

} // namespace bfaot::passes
