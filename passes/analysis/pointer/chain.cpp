#include "passes/analysis/pointer/chain.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/terms.h"
#include "ir/walk.h"
#include "passes/analysis/pointer/track.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Enough to tell a real block from the parts of a test.
constexpr std::size_t heaviestCounted = 16;
/// A loop that a miss enters is a flag's, and ends at once.
constexpr unsigned mostTrips = 3;

bool hasTests(const Block& block) {
  return llvm::any_of(block, [](const Stmt& stmt) {
    return (stmt.is<If>() && !hasFallback(stmt)) || stmt.is<Loop>() || stmt.is<Scan>() ||
           (hasFallback(stmt) && hasTests(stmt.as<If>()->then));
  });
}

/// One link, followed on the way on which it misses.
class Miss {
public:
  Miss(Width width, Offset counter, Progress before) : track(width), counter(counter) {
    track.pointer = before.shift;
    track.cells.set(counter, cell(width, counter) + before.gain);
  }

  enum class Step : std::uint8_t { Lost, Passed, SkippedBlock, Descended };

  Step pass(const Stmt& stmt, bool mayDescend) {
    if (budgets::cellsInLink.isPassedBy(track.cells.changes().size()) || track.cells.unwieldy())
      return Step::Lost;
    if (const auto* assign = stmt.as<Assign>()) {
      track.apply(*assign);
      return Step::Passed;
    }
    if (const auto* move = stmt.as<Move>()) {
      track.pointer += move->distance;
      return Step::Passed;
    }
    if (const auto* check = stmt.as<Check>()) {
      track.passCheck(check->offset);
      return Step::Passed;
    }
    if (const auto* branch = stmt.as<If>(); hasFallback(stmt)) {
      track.passGuard(branch->condition);
      return track.condition.is(1) ? passAll(branch->then) : Step::Lost;
    }
    if (const auto* branch = stmt.as<If>())
      return passIf(*branch, mayDescend);
    if (const auto* scan = stmt.as<Scan>(); scan != nullptr && !scan->bounded)
      return passLoop(asLoop(*scan, track.cells.width()), scan->target);
    const auto* loop = stmt.as<Loop>();
    if (loop == nullptr)
      return Step::Lost;
    if (mayDescend && hasTests(loop->body) &&
        outcome(cell(track.cells.width(), loop->offset)) == true)
      return Step::Descended;
    return passLoop(*loop, 0);
  }

  /// The scratch cells, if the code so far has done nothing else than a link may.
  std::optional<std::map<Offset, Value>> scratch() {
    // Small blocks may have become branch-free already, so their tests are inside assignments.
    track.cells.transform([&](const Expr& value) { return missed(value); });
    std::map<Offset, Value> cells = track.guesses;
    for (const auto& [position, value] : track.cells.changes())
      if (position != counter &&
          (!value.isConstant() ||
           cells.try_emplace(position, value.number()).first->second != value.number()))
        return std::nullopt;
    if (cases.empty() || !track.cells.deltaOf(counter).isConstant())
      return std::nullopt;
    return cells;
  }

  Progress progress() const { return {track.cells.deltaOf(counter).number(), track.pointer}; }

  Stretch checked() const { return track.checked; }

  std::set<Value> cases;
  std::size_t skipped = 0;

private:
  /// Takes the tests of the counter in `value` as cases, and returns what it is when they fail.
  Expr missed(Expr value) {
    while (true) {
      std::optional<Expr> test;
      forEachNode(value, [&](const Expr& node) {
        if ((node.op() == Op::IsZero || node.op() == Op::Select) &&
            splitConstant(node.operand(0)).base.isCell(counter))
          test = node.operand(0);
      });
      if (!test)
        return value;
      cases.insert(value.width().wrap(-splitConstant(*test).constant));
      value = assume(value, *test, true);
    }
  }

  std::optional<bool> outcome(const Expr& tested) {
    const Expr holds = missed(isNonZero(missed(track.valueOf(tested))));
    forEachCell(holds, [&](Offset position) {
      if (position != counter)
        track.guess(position, 0);
    });
    return track.outcome(missed(track.withGuesses(holds)));
  }

  Step passAll(const Block& block) {
    Step last = Step::Passed;
    for (const Stmt& stmt : block) {
      last = budgets::statementsInMiss.isPassedBy(++visited) ? Step::Lost : pass(stmt, false);
      if (last == Step::Lost)
        break;
    }
    return last;
  }

  Step skip(const Block& block) {
    skipped += weight(block, heaviestCounted);
    return block.empty() ? Step::Passed : Step::SkippedBlock;
  }

  Step passIf(const If& branch, bool mayDescend) {
    const std::optional<bool> holds = outcome(branch.condition);
    if (!holds)
      return Step::Lost;
    if (*holds && mayDescend && hasTests(branch.then))
      return Step::Descended;
    if (passAll(*holds ? branch.then : branch.otherwise) == Step::Lost)
      return Step::Lost;
    return skip(*holds ? branch.otherwise : branch.then);
  }

  Step passLoop(const Loop& loop, Value target) {
    for (unsigned trips = 0; trips <= mostTrips; ++trips) {
      const std::optional<bool> goesOn = outcome(cell(track.cells.width(), loop.offset) - target);
      if (goesOn == false)
        return trips == 0 ? skip(loop.body) : Step::Passed;
      if (!goesOn || passAll(loop.body) == Step::Lost)
        break;
    }
    return Step::Lost;
  }

  Track track;
  Offset counter;
  std::size_t visited = 0;
};

struct GuardedLink {
  Link link;
  std::map<Offset, Value> scratch;
  Stretch checked;
};

/// A link ends where a miss has skipped a block, or with the one that it enters straight after.
std::optional<GuardedLink> followLink(llvm::ArrayRef<Stmt> code, Miss miss) {
  std::optional<GuardedLink> found;
  for (const auto& [index, stmt] :
       llvm::enumerate(code.take_front(budgets::statementsInLink.limit))) {
    if (found && !stmt.is<Move>() && !stmt.is<Check>() && !stmt.is<If>() && !stmt.is<Loop>())
      break;
    const Miss::Step step = miss.pass(stmt, true);
    if (step == Miss::Step::Lost)
      break;
    const bool descends = step == Miss::Step::Descended;
    if (step == Miss::Step::Passed || (found && !descends))
      continue;
    const auto scratch = miss.scratch();
    const std::vector<Value> cases(miss.cases.begin(), miss.cases.end());
    if (scratch && (!found || found->link.cases == cases))
      found = {{index + 1, descends, cases, miss.progress(), miss.skipped,
                found ? found->link.block : stmt.span},
               *scratch,
               miss.checked()};
    if (descends)
      break;
  }
  return found;
}

Chain followOn(Offset counter, llvm::ArrayRef<Stmt> code, Width width) {
  Chain chain{counter, {}, {}, {}};
  std::set<Value> taken;
  while (chain.links.size() < budgets::links.limit) {
    const Progress before = chain.links.empty() ? Progress() : chain.links.back().after;
    std::optional<GuardedLink> next = followLink(code, Miss(width, counter, before));
    if (!next || llvm::any_of(next->link.cases, [&](Value each) { return taken.contains(each); }))
      break;
    // A loop around the whole chain is the program's main loop, and stays one.
    if (chain.links.empty() && next->link.descends && code[next->link.length - 1].is<Loop>())
      break;
    // The links of a chain are alike. One that guesses more is other code, and guesses wrong.
    if (chain.links.size() == 1 && !std::ranges::includes(next->scratch, chain.scratch))
      break;
    if (chain.links.size() < 2)
      chain.scratch = next->scratch;
    if (!std::ranges::includes(chain.scratch, next->scratch))
      break;
    chain.checked = chain.checked.with(next->checked);
    taken.insert(next->link.cases.begin(), next->link.cases.end());
    const Link& link = chain.links.emplace_back(std::move(next->link));
    const Stmt& last = code[link.length - 1];
    code = code.drop_front(link.length);
    if (link.descends)
      code = last.is<If>() ? last.as<If>()->then : last.as<Loop>()->body;
  }
  return chain;
}

/// The cells on which the first test of the code depends.
std::set<Offset> possibleCounters(llvm::ArrayRef<Stmt> code, Width width) {
  Track track(width);
  std::set<Offset> cells;
  for (const Stmt& stmt : code.take_front(budgets::statementsInLink.limit)) {
    if (const auto* assign = stmt.as<Assign>()) {
      track.apply(*assign);
      if (budgets::cellsInLink.isPassedBy(track.cells.changes().size()) || track.cells.unwieldy())
        break;
    } else if (const auto* move = stmt.as<Move>()) {
      track.pointer += move->distance;
    } else if (hasFallback(stmt)) {
      for (const Offset offset : possibleCounters(stmt.as<If>()->then, width))
        forEachCell(track.valueAt(offset), [&](Offset position) { cells.insert(position); });
      if (!cells.empty())
        break;
    } else if (!stmt.is<Check>()) {
      const auto note = [&](Offset position) { cells.insert(position); };
      forEachExpr(stmt, [&](const Expr& tested) { forEachCell(track.valueOf(tested), note); });
      forEachOffset(stmt, [&](Offset tested) { forEachCell(track.valueAt(tested), note); });
      break;
    }
  }
  return cells;
}

} // namespace

Chain followChain(llvm::ArrayRef<Stmt> code, Width width) {
  Chain longest;
  for (const Offset counter : possibleCounters(code, width))
    if (Chain chain = followOn(counter, code, width); chain.links.size() > longest.links.size())
      longest = std::move(chain);
  return longest;
}

} // namespace bfaot::passes
