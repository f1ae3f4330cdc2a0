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
    // Most blocks stay whole, so the new one is begun at the first statement that goes.
    Block replacement;
    auto stmt = block.begin();
    while (stmt != block.end() && pass(replacement, *stmt, facts))
      ++stmt;
    if (stmt == block.end())
      return;
    Block result;
    result.reserve(block.size());
    std::move(block.begin(), stmt, std::back_inserter(result));
    append(result, std::move(replacement));
    runInto(result, llvm::MutableArrayRef(block).drop_front(stmt - block.begin() + 1), facts);
    block = std::move(result);
  }

private:
  void runInto(Block& result, llvm::MutableArrayRef<Stmt> code, Facts& facts) {
    for (Stmt& stmt : code)
      if (pass(result, stmt, facts))
        result.push_back(std::move(stmt));
  }

  void simplify(Expr& expr, const Facts& facts) {
    if (Expr simpler = facts.simplify(expr); !simpler.sharesNodeWith(expr)) {
      expr = std::move(simpler);
      context.countRewrite();
    }
  }

  /// Returns whether the statement is still needed. What takes its place goes into `result`.
  bool pass(Block& result, Stmt& stmt, Facts& facts) {
    forEachExpr(stmt, [&](Expr& expr) { simplify(expr, facts); });
    bool needed = true;
    visitKind(Overloaded{
                  [&](Assign& assign) { needed = passAssign(assign, facts); },
                  [&](Loop& loop) { needed = passLoop(result, loop, stmt.span, facts); },
                  [&](If& branch) { needed = passIf(result, branch, facts); },
                  [&](Scan& scan) { needed = passScan(scan, stmt.span, facts); },
                  [&](Tally& tally) { needed = !tally.amount.is(0); },
                  [&](Move& move) { facts.move(move.distance); },
                  [&](Read& read) { facts.set(read.offset, {}); },
                  [&](Data& data) {
                    for (Offset i = 0; i < std::ssize(data.values); ++i)
                      facts.set(data.offset + i, Fact::exactly(data.values[i]));
                  },
                  [&](OneOf<Let, Survey, Place> auto& naming) { run(naming.body, facts); },
                  [&](OneOf<Repeat, Dispatch, Goto, Routines, Call, Turn> auto&) {
                    forEachBlock(stmt, [&](Block& inner) { run(inner, facts = {}); });
                    facts = {};
                  },
                  [](OneOf<Write, Print, Jump, Check, Overflow, Dump, TallyScan, Heat> auto&) {},
              },
              stmt.node);
    return needed;
  }

  bool passScan(const Scan& scan, Span span, Facts& facts) {
    if (facts.at(scan.offset).constant() == scan.target) {
      context.loopRemoved(span, "the scan starts on the cell it looks for");
      return false;
    }
    facts = {};
    facts.set(scan.offset, scan.bounded ? Fact() : Fact::exactly(scan.target));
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

  bool passIf(Block& result, If& branch, Facts& facts) {
    const Fact condition = facts.about(branch.condition);
    if (condition.isZero() || condition.isNonZero()) {
      context.countRewrite();
      runInto(result, condition.isZero() ? branch.otherwise : branch.then, facts);
      return false;
    }
    Facts taken = facts;
    taken.learn(branch.condition, true);
    run(branch.then, taken);
    facts.learn(branch.condition, false);
    run(branch.otherwise, facts);
    facts.merge(taken);
    return true;
  }

  bool passLoop(Block& result, Loop& loop, Span span, Facts& facts) {
    if (facts.at(loop.offset).isZero()) {
      context.loopRemoved(span, "the cell is zero");
      return false;
    }
    const Expr tested = cell(width, loop.offset);
    const Effects& trip = effects.of(loop.body);
    if (endsAfterOneTrip(loop, trip, facts)) {
      context.loopBecame(span, "an if: known values end it after one trip");
      Stmt branch = ifStmt(tested, std::move(loop.body), span);
      if (passIf(result, *branch.as<If>(), facts))
        result.push_back(std::move(branch));
      return false;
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
    return true;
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
