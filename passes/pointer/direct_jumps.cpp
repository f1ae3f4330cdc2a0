// direct-jumps: jump threading. A block of a main loop that says which block runs next jumps
// straight there, whether the program counter is a cell, several, or a flag for each block.
//
// From the end of each block the executor follows the loop, round its end and through its tests and
// tables, until it enters another. What it has passed becomes one assignment and a jump, behind a
// guard for its guesses, so it is exact at every width. A choice between successors stays a branch.
// Where the successor is data, as after a return, the tests or the table find it as before.
#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/analysis/choices.h"
#include "passes/analysis/executor.h"
#include "passes/analysis/flow.h"
#include "passes/analysis/flow_graph.h"
#include "passes/rewriting.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Other loops keep more by their nesting, such as cells in registers, than they gain.
constexpr std::size_t fewestBlocksLinked = 4;
/// A thread that saves fewer tests than this does not show a program counter.
constexpr std::size_t fewestTestsSaved = 3;

struct Decision {
  Expr tested;
  bool isZero;
};

struct Thread {
  Track track;
  std::vector<Decision> decisions;
  Value target;
  std::size_t testsSaved;
  /// Constants lead into the block at its end, and not a test of data.
  bool isKnown;
  /// The constants that it brings there, in the cells that steer.
  Facts brought;
};

class Follower : private Executor {
public:
  Follower(const FlowGraph& graph, const Facts& facts, Choices& choices, Width width)
      : Executor(width), graph(graph), facts(facts), choices(choices), afterBlock(width) {}

  /// `last` is the arithmetic that the block ends with, and `exits` what comes after that.
  std::optional<Thread> run(llvm::ArrayRef<Stmt> last, llvm::ArrayRef<Stmt> exits) {
    Path path{Track(width)};
    if (!follow(last, path))
      return std::nullopt;
    afterBlock = path.track.cells;
    steering.clear();
    std::optional<Thread> longest;
    for (llvm::ArrayRef<Stmt> code = exits; !follow(code, path) && jumped;) {
      const Value target = *std::exchange(jumped, std::nullopt);
      const bool isBlock = target != graph.end && graph.arms[target].block;
      path.track.cells.transform(
          [&](const Expr& value) { return path.track.withDecisions(value); });
      longest = {path.track, decisions, target, tests, isBlock && !wasData, steeringOf(path.track)};
      if (isBlock || target == graph.end)
        break;
      code = graph.arms[target].code;
    }
    return longest && !longest->track.guard().is(0) ? longest : std::nullopt;
  }

private:
  std::size_t step(llvm::ArrayRef<Stmt> code, Path& path, Other other) override {
    const Stmt& stmt = code.front();
    Track& track = path.track;
    if (isStuck || budgets::statementsFollowed.isPassedBy(++visited) ||
        (stmt.is<Loop>() && jumpsOut(stmt)))
      return 0;
    forEachExpr(stmt, [&](const Expr& value) {
      forEachCell(value, [&](Offset offset) { steering.insert(track.pointer + offset); });
    });
    if (const auto* jump = stmt.as<Jump>()) {
      tests += jump->arm.isConstant() ? 0 : fewestTestsSaved;
      if (const Expr arm = settle(track.valueOf(jump->arm), track); arm.isConstant())
        jumped = arm.number();
      return 0;
    }
    if (const auto* guard = stmt.as<If>(); guard != nullptr && guard->guarded) {
      Facts expected;
      expected.learn(guard->condition, true);
      expected.forEachListed([&](Offset offset, const Fact& fact) {
        if (fact.constant())
          track.guessZero(track.valueAt(offset) - *fact.constant());
      });
      track.passGuard(guard->condition);
      return follow(guard->then, path) ? 1 : 0;
    }
    tests += stmt.is<If>() && jumpsOut(stmt) ? 1 : 0;
    return Executor::step(code, path, other);
  }

  std::optional<bool> outcome(const Expr& value, Track& track) override {
    const std::size_t before = decisions.size();
    const Expr holds = settle(isNonZero(value), track);
    wasData =
        decisions.size() > before && value.op() == Op::Cell && facts.at(value.offset()).isUnknown();
    isStuck = isStuck || !holds.isConstant();
    return holds.isConstant() ? std::optional(holds.is(1)) : std::nullopt;
  }

  /// Guesses and decides until the value is a constant, if that takes little.
  Expr settle(Expr value, Track& track) {
    while (true) {
      forEachCell(Expr(value), [&](Offset position) {
        if (const std::optional<Value> known = facts.at(position).constant())
          track.guess(position, *known);
        else if (facts.at(position).isUnknown() && isScratch(position, track))
          track.guess(position, 0);
      });
      value = track.withDecisions(track.withGuesses(value));
      const std::optional<Expr> tested = firstTest(value);
      if (!tested || decisions.size() == budgets::successorTests)
        return value;
      const bool isZero = choices.choose();
      decisions.push_back({*tested, isZero});
      track.decide(*tested, !isZero);
      if (const auto [base, addend] = splitConstant(*tested); base.op() == Op::Cell) {
        const Value wanted = width.wrap(-addend);
        const Fact others = facts.at(base.offset()).without(wanted);
        if (isZero || others.constant())
          track.guess(base.offset(), isZero ? wanted : *others.constant());
      }
    }
  }

  Facts steeringOf(const Track& track) const {
    Facts constants;
    for (const Offset position : steering)
      if (const Expr value = track.cells.valueOf(position); value.isConstant())
        constants.set(position - track.pointer, Fact::exactly(value.number()));
    return constants;
  }

  /// The tests clear their flags and scratch cells, and leave data alone.
  bool isScratch(Offset position, const Track& track) const {
    const Expr left = track.withGuesses(afterBlock.valueOf(position));
    const Expr now = track.cells.valueOf(position);
    return mentions(left, position) && (now.upperBound() <= 1 || !mentions(now, position));
  }

  /// The innermost test in the value, or else one that tells the two values of a cell apart.
  std::optional<Expr> firstTest(const Expr& value) const {
    std::optional<Expr> found;
    forEachNode(value, [&](const Expr& node) {
      if (found)
        return;
      if (node.op() == Op::Cell && facts.at(node.offset()).lowest())
        found = node - *facts.at(node.offset()).lowest();
      else if (node.op() == Op::IsZero || node.op() == Op::Select)
        found = node.operand(0);
      else if (node.op() == Op::Less)
        found = node;
    });
    return found;
  }

  const FlowGraph& graph;
  const Facts& facts;
  Choices& choices;
  Summary afterBlock;
  /// The cells that have been read since.
  std::set<Offset> steering;
  std::vector<Decision> decisions;
  std::optional<Value> jumped;
  std::size_t tests = 0;
  std::size_t visited = 0;
  bool wasData = false;
  /// A test is not settled, and a fork of the executor would hide the jumps in its arms.
  bool isStuck = false;
};

/// The threads come in the order of the search, and agree on their first decisions.
Block codeFor(llvm::ArrayRef<Thread> threads, std::size_t agreed, Span span) {
  if (threads.empty())
    return {};
  const Thread& first = threads.front();
  if (first.decisions.size() == agreed) {
    Block code = first.track.changes().toCode(span);
    appendMove(code, first.track.pointer, span);
    code.push_back({Jump{constant(first.track.cells.width(), first.target)}, span});
    return blockOf(guardedStmt(first.track.guard(), std::move(code), {}, span));
  }
  const auto zero = threads.take_while([&](const Thread& each) {
    return each.decisions.size() > agreed && each.decisions[agreed].isZero;
  });
  const auto others = threads.drop_front(zero.size()).take_while([&](const Thread& each) {
    return each.decisions.size() > agreed;
  });
  return blockOf(Stmt{If{first.decisions[agreed].tested, codeFor(others, agreed + 1, span),
                         codeFor(zero, agreed + 1, span)},
                      span});
}

/// Links the blocks of one loop.
class Linker {
public:
  Linker(const FlowGraph& graph, const Program& program, llvm::ArrayRef<RoutineSummary> routines)
      : graph(graph), program(program), routines(routines), width(program.machine.width) {
    for (const FlowGraph::Arm& arm : graph.arms)
      linked.arms.push_back(arm.code);
    threadsFrom({}, {}, graph.arms.front().code);
    std::vector<Block> entries;
    for (Block& arm : linked.arms)
      forEachJump(arm, [&](Stmt& jump) { threadTable(jump, entries); });
    std::ranges::move(entries, std::back_inserter(linked.arms));
    // A block is best taken after a thread has come to it, and told what its label is.
    for (std::size_t done = 0, next = 0; done < reached.size() || next < graph.arms.size();) {
      if (done < reached.size()) {
        const auto [index, atEntry] = reached.begin()[done++];
        threadBlock(index, atEntry);
      } else if (graph.arms[next++].block) {
        reached.try_emplace(next - 1);
      }
    }
  }

  bool pays() const {
    return known.size() >= fewestBlocksLinked && 3 * known.size() >= reached.size();
  }

  Dispatch linked;
  /// The blocks that name their successors.
  std::vector<Span> known;

private:
  /// None unless one of them knows where it goes. The facts are only guesses.
  std::vector<Thread> threadsFrom(const Facts& facts, llvm::ArrayRef<Stmt> last,
                                  llvm::ArrayRef<Stmt> exits) {
    std::vector<Thread> threads;
    Choices choices;
    do {
      if (std::optional<Thread> found = Follower(graph, facts, choices, width).run(last, exits))
        threads.push_back(std::move(*found));
    } while (choices.advance());
    for (const Thread& thread : threads)
      if (thread.isKnown)
        reached.try_emplace(thread.target, thread.brought);
    if (llvm::none_of(threads, std::mem_fn(&Thread::isKnown)))
      threads.clear();
    return threads;
  }

  /// Each entry of a table gets an arm of its own, which knows the counter.
  void threadTable(Stmt& jump, std::vector<Block>& added) {
    Expr& target = jump.as<Jump>()->arm;
    if (target.op() != Op::Lookup || splitConstant(target.operand(0)).base.op() != Op::Cell)
      return;
    const auto [counter, addend] = splitConstant(target.operand(0));
    std::vector<Value> table = target.numbers().vec();
    for (Value index = 0; index + 1 < table.size(); ++index) {
      Facts facts;
      facts.set(counter.offset(), Fact::exactly(width.wrap(index - addend)));
      const Stmt plain{Jump{constant(width, table[index])}, jump.span};
      Block code = codeFor(threadsFrom(facts, {}, plain), 0, jump.span);
      if (code.empty() || graph.arms.size() + added.size() >= graph.end)
        continue;
      code.push_back(plain);
      table[index] = graph.arms.size() + added.size();
      added.push_back(std::move(code));
    }
    target = lookup(target.operand(0), std::move(table));
  }

  void threadBlock(Value index, const Facts& atEntry) {
    const FlowGraph::Arm& arm = graph.arms[index];
    Block& code = linked.arms[index];
    const auto body = llvm::ArrayRef(arm.code).drop_back(arm.exits);
    const auto last = body.take_back(std::find_if_not(body.rbegin(), body.rend(),
                                                      [](const Stmt& stmt) {
                                                        return stmt.is<Assign>() ||
                                                               stmt.is<Move>() || stmt.is<Check>();
                                                      }) -
                                     body.rbegin());
    const std::size_t start = body.size() - last.size();
    AbstractTape entered;
    atEntry.forEachListed([&](Offset offset, const Fact& fact) { entered.assume(offset, fact); });
    Flow::Observer unseen;
    States ends = Flow(program, routines, 0)
                      .run(llvm::MutableArrayRef(code).take_front(start), entered, unseen);
    collapse(ends);
    if (ends.empty())
      return;
    const std::vector<Thread> threads =
        threadsFrom(ends.front().facts(), last, llvm::ArrayRef(arm.code).take_back(arm.exits));
    const Block direct = codeFor(threads, 0, *arm.block);
    code.insert(code.begin() + static_cast<std::ptrdiff_t>(start), direct.begin(), direct.end());
    if (llvm::any_of(threads, [](const Thread& each) {
          return each.isKnown && each.testsSaved >= fewestTestsSaved;
        }))
      known.push_back(*arm.block);
  }

  const FlowGraph& graph;
  const Program& program;
  llvm::ArrayRef<RoutineSummary> routines;
  Width width;
  /// Each block, with what the first thread to it has brought.
  llvm::MapVector<Value, Facts, std::map<Value, unsigned>> reached;
};

bool mayBeMainLoop(const Stmt& stmt) {
  const auto* loop = stmt.as<Loop>();
  const auto isTest = [](const Stmt& each) { return each.is<If>() || each.is<Loop>(); };
  return loop != nullptr && !loop->hasShortcut &&
         (std::cmp_greater_equal(llvm::count_if(loop->body, isTest), fewestBlocksLinked) ||
          llvm::any_of(loop->body, std::mem_fn(&Stmt::is<Dispatch>)));
}

bool link(Stmt& loop, const Program& program, Context& context) {
  const BudgetWatch watch(context, loop.span);
  if (budgets::weightThreaded.isPassedBy(weight(loop, budgets::weightThreaded.limit)) ||
      jumpsOut(loop))
    return false;
  const std::optional<FlowGraph> graph = flowGraphOf(loop, program.machine.width);
  if (!graph)
    return false;
  Linker linker(*graph, program, context.routines);
  if (!linker.pays())
    return false;
  for (const Span span : linker.known)
    context.loopBecame(span, "a block that jumps straight to the next");
  context.loopBecame(loop.span, "a main loop: its blocks jump to one another");
  loop.node = std::move(linker.linked);
  return true;
}

void linkIn(Block& block, const Program& program, Context& context) {
  for (Stmt& stmt : block)
    if (!mayBeMainLoop(stmt) || !link(stmt, program, context))
      forEachUsualBlock(stmt, [&](Block& inner) { linkIn(inner, program, context); });
}

} // namespace

void threadJumps(Program& program, Context& context) {
  linkIn(program.body, program, context);
}

} // namespace bfaot::passes
