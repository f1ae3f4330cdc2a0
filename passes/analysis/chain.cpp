#include "passes/analysis/chain.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/terms.h"
#include "ir/walk.h"
#include "passes/analysis/executor.h"
#include "passes/budgets.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Enough to tell a real block from the parts of a test.
constexpr std::size_t heaviestCounted = 16;

bool hasTests(const Block& block) {
  return llvm::any_of(block, [](const Stmt& stmt) {
    return (stmt.is<If>() && !hasFallback(stmt)) || stmt.is<Loop>() || stmt.is<Scan>() ||
           (hasFallback(stmt) && hasTests(stmt.as<If>()->then));
  });
}

/// One link, followed on the path on which it misses.
class Miss : private Executor {
public:
  Miss(Width width, Offset counter, Progress before)
      : Executor(width), path{Track(width)}, counter(counter) {
    path.track.pointer = before.shift;
    path.track.cells.set(counter, cell(width, counter) + before.gain);
  }

  enum class Step : std::uint8_t { Lost, Passed, SkippedBlock, Descended };

  Step pass(const Stmt& stmt) {
    if (descendsInto(stmt))
      return Step::Descended;
    hasSkipped = false;
    if (step(stmt, path, {}) == 0 || !path.track.condition.is(1))
      return Step::Lost;
    return hasSkipped ? Step::SkippedBlock : Step::Passed;
  }

  /// The scratch cells, if the code so far has done nothing else than a link may.
  std::optional<std::map<Offset, Value>> scratch() {
    Track& track = path.track;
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

  Progress progress() const {
    return {path.track.cells.deltaOf(counter).number(), path.track.pointer};
  }

  Stretch checked() const { return path.track.checked; }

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

  /// The counter matches no case, and the other cells that are tested are scratch.
  std::optional<bool> outcome(const Expr& value, Track& track) override {
    Expr holds = missed(isNonZero(missed(value)));
    // One at a time, those beside the counter first: the others may be data that only a match
    // reads.
    while (anyCell(holds, [&](Offset position) { return position != counter; })) {
      Expr beside = holds;
      forEachNode(holds, [&](const Expr& node) {
        if (node.op() == Op::Sum && beside.sharesNodeWith(holds) && mentions(node, counter) &&
            anyCell(node, [&](Offset position) { return position != counter; }))
          beside = node;
      });
      forEachCell(beside, [&](Offset position) {
        if (position != counter)
          track.guess(position, 0);
      });
      holds = missed(track.withGuesses(holds));
    }
    return track.outcome(holds);
  }

  std::size_t step(llvm::ArrayRef<Stmt> code, Path& current, Other other) override {
    if (budgets::statementsInMiss.isPassedBy(++visited) ||
        budgets::cellsInLink.isPassedBy(current.track.cells.changes().size()))
      return 0;
    return Executor::step(code, current, other);
  }

  void skip(const Block& block) override {
    skipped += weight(block, heaviestCounted);
    hasSkipped = hasSkipped || !block.empty();
  }

  /// Whether the miss enters a block with more tests.
  bool descendsInto(const Stmt& stmt) {
    const auto holds = [&](const Expr& test) {
      return outcome(path.track.valueOf(test), path.track) == true;
    };
    if (const auto* loop = stmt.as<Loop>())
      return hasTests(loop->body) && holds(cell(width, loop->offset));
    const auto* branch = stmt.as<If>();
    return branch != nullptr && !hasFallback(stmt) && hasTests(branch->then) &&
           holds(branch->condition);
  }

  Path path;
  Offset counter;
  std::size_t visited = 0;
  bool hasSkipped = false;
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
    const Miss::Step step = miss.pass(stmt);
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
class FirstTest : private Executor {
public:
  FirstTest(llvm::ArrayRef<Stmt> code, Width width) : Executor(width) {
    Path path{Track(width)};
    follow(code.take_front(budgets::statementsInLink.limit), path);
  }

  std::set<Offset> cells;

private:
  std::size_t step(llvm::ArrayRef<Stmt> code, Path& path, Other other) override {
    const Stmt& stmt = code.front();
    const Track& track = path.track;
    if (stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Check>() || hasFallback(stmt))
      return budgets::cellsInLink.isPassedBy(track.cells.changes().size())
                 ? 0
                 : Executor::step(code, path, other);
    const auto note = [&](Offset position) { cells.insert(position); };
    forEachExpr(stmt, [&](const Expr& tested) { forEachCell(track.valueOf(tested), note); });
    forEachOffset(stmt, [&](Offset tested) { forEachCell(track.valueAt(tested), note); });
    return 0;
  }
};

} // namespace

Chain followChain(llvm::ArrayRef<Stmt> code, Width width) {
  Chain longest;
  const FirstTest first(code, width);
  for (const Offset counter : first.cells)
    if (Chain chain = followOn(counter, code, width); chain.links.size() > longest.links.size())
      longest = std::move(chain);
  return longest;
}

} // namespace bfaot::passes
