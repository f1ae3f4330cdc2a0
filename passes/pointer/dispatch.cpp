// dispatch: a chain of tests of one counter against constants, as in the main loop of a generated
// program, becomes a jump table.
//
// Each link of the chain becomes an arm, with its code as it was. Between arms the counter and the
// pointer are put back by what the misses before would have added, so a link that misses does
// nothing at all, and a jump may leave it out. analysis/chain.h says which links miss, from
// the counter modulo 2^bits and so at every width. Where its guesses fail, the arms run in order.
//
// A chain whose cases only pick a record becomes an index instead: see indexed_chain.cpp.
#include "ir/movement.h"
#include "passes/pointer/indexed_chain.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A jump through a table costs about as much as this many tests that fail.
constexpr std::size_t fewestLinks = 6;
/// Tests with lighter blocks, such as the carries of a wide counter, are better made branch-free,
/// unless there are very many.
constexpr std::size_t lightestBlock = 6;
constexpr std::size_t fewestLightLinks = 24;
/// As much as hold-cells takes.
constexpr std::size_t heaviestInRegisters = 400;

/// The values from `lowest` on, modulo 2^bits.
struct Range {
  Value lowest;
  Value extent;
};

/// The shortest range that holds the cases of the links.
Range rangeOf(llvm::ArrayRef<Link> links, Width width) {
  std::vector<Value> cases;
  for (const Link& link : links)
    llvm::append_range(cases, link.cases);
  std::ranges::sort(cases);
  Range range{cases.front(), cases.back() - cases.front()};
  for (std::size_t i = 1; i < cases.size(); ++i)
    if (const Value extent = width.wrap(cases[i - 1] - cases[i]); extent < range.extent)
      range = {cases[i], extent};
  return range;
}

/// Arm 0 has the table, and arm i + 1 link i. Next is the arm for when all links miss, and after it
/// the code that follows each nested link's block, from the innermost out.
class TableBuilder {
public:
  TableBuilder(const Chain& chain, Width width, Span span)
      : chain(chain), width(width), span(span), counter(cell(width, chain.counter)),
        guard(chain.checked.isInside(width)), allMiss(chain.links.size() + 1) {
    for (const auto& [offset, value] : chain.scratch)
      guard = guard * isZero(cell(width, offset) - value);
  }

  /// Takes the chain's statements out of `code`, and returns how many of those at its top level.
  std::size_t build(llvm::MutableArrayRef<Stmt> code, Block& result) {
    Dispatch dispatch{{guarded(blockOf(jump(table())))}};
    const std::size_t size = code.size();
    std::optional<std::size_t> used;
    std::vector<Descent> descents;
    Progress progress;
    for (const auto& [index, link] : llvm::enumerate(chain.links)) {
      Block& arm = dispatch.arms.emplace_back();
      advance(arm, progress, 1);
      append(arm, take(code, link.length));
      progress = link.after;
      if (!link.descends)
        continue;
      Descent& descent =
          descents.emplace_back(Descent{index, used ? take(code, code.size()) : Block()});
      used = used.value_or(size - code.size());
      inner = open(arm.back(), descent);
      code = inner;
    }
    Block& missed = dispatch.arms.emplace_back();
    advance(missed, progress, 1);
    append(missed, used ? take(code, code.size()) : Block());

    for (Descent& descent : llvm::reverse(descents))
      ascend(std::move(descent), dispatch.arms);
    for (const auto& [index, link] : llvm::enumerate(chain.links))
      finishArm(dispatch.arms[index + 1], index);
    result.push_back({std::move(dispatch), span});
    return used.value_or(size - code.size());
  }

private:
  /// A link that the chain goes on inside.
  struct Descent {
    std::size_t link;
    /// What follows its last statement.
    Block after;
    /// The test of that statement, if it is a loop.
    std::optional<Expr> again = std::nullopt;
  };

  /// Takes the block out of a link's last statement, which becomes the test for leaving the chain.
  Block open(Stmt& last, Descent& descent) const {
    auto* loop = last.as<Loop>();
    if (loop != nullptr)
      descent.again = cell(width, loop->offset);
    If branch =
        loop != nullptr ? If{*descent.again, std::move(loop->body), {}} : std::move(*last.as<If>());
    last.node = If{isZero(branch.condition), std::move(branch.otherwise), {}};
    return std::move(branch.then);
  }

  /// Adds what comes after the code inside a link, which the arms so far end with.
  void ascend(Descent descent, std::vector<Block>& arms) const {
    if (descent.again) {
      Block nextTrip;
      advance(nextTrip, chain.links[descent.link].after, -1);
      nextTrip.push_back(jump(descent.link + 2));
      descent.after.insert(descent.after.begin(),
                           ifStmt(*descent.again, std::move(nextTrip), span));
    }
    // A loop that is skipped finds its cell zero a second time.
    arms[descent.link + 1].back().as<If>()->then.push_back(jump(arms.size()));
    if (!descent.after.empty())
      arms.push_back(std::move(descent.after));
  }

  static Block take(llvm::MutableArrayRef<Stmt>& code, std::size_t count) {
    Block taken(std::make_move_iterator(code.begin()),
                std::make_move_iterator(code.begin() + count));
    code = code.drop_front(count);
    return taken;
  }

  Stmt jump(const Expr& arm) const { return {Jump{arm}, span}; }
  Stmt jump(std::size_t arm) const { return jump(constant(width, arm)); }

  Block guarded(Block code) const {
    return guard.is(1) ? std::move(code) : blockOf(guardedStmt(guard, std::move(code), {}, span));
  }

  /// Goes from the state at the start of the chain to that after some misses, or back.
  void advance(Block& code, Progress progress, Offset direction) const {
    if (direction < 0)
      appendMove(code, -progress.shift, span);
    if (progress.gain != 0)
      code.push_back(storeStmt(chain.counter, counter + (progress.gain * direction), span));
    if (direction > 0)
      appendMove(code, progress.shift, span);
  }

  /// The arm of the link that the counter matches.
  Expr table() const {
    const Range range = rangeOf(chain.links, width);
    std::vector<Value> arms(range.extent + 2, allMiss);
    for (const auto& [index, link] : llvm::enumerate(chain.links))
      for (const Value value : link.cases)
        arms[width.wrap(value - range.lowest)] = index + 1;
    return lookup(counter - range.lowest, std::move(arms));
  }

  /// After a link, only later links may match.
  void finishArm(Block& arm, std::size_t index) const {
    advance(arm, chain.links[index].after, -1);
    const llvm::ArrayRef<Link> later = llvm::ArrayRef(chain.links).drop_front(index + 1);
    // A nested link that matches has left by now. The first may have cleaned the scratch cells.
    if (later.empty() || (chain.links[index].descends && index > 0))
      return;
    const Range range = rangeOf(later, width);
    Expr done = less(constant(width, range.extent), counter - range.lowest);
    if (llvm::any_of(llvm::ArrayRef(chain.links).take_front(index + 1), [&](const Link& link) {
          return llvm::any_of(link.cases, [&](Value value) {
            return width.wrap(value - range.lowest) <= range.extent;
          });
        }))
      done = less(table(), constant(width, index + 2));
    append(arm, guarded(blockOf(ifStmt(done, blockOf(jump(allMiss)), span), jump(0))));
  }

  const Chain& chain;
  Width width;
  Span span;
  Expr counter;
  Expr guard;
  std::size_t allMiss;
  /// The block that the last nested link has led into.
  Block inner;
};

bool isWorthTable(const Chain& chain) {
  const auto hasRealBlock = [](const Link& link) {
    return link.descends || link.skipped >= lightestBlock;
  };
  return chain.links.size() >= fewestLightLinks ||
         (chain.links.size() >= fewestLinks &&
          2 * static_cast<std::size_t>(llvm::count_if(chain.links, hasRealBlock)) >=
              chain.links.size());
}

/// A small nest of arithmetic on fixed cells runs in registers, which no arm of a dispatch keeps.
bool staysInRegisters(const Chain& chain, llvm::ArrayRef<Stmt> code) {
  const llvm::ArrayRef<Stmt> nest = code.take_front(chain.links.front().length);
  if (!chain.links.front().descends || chain.links.size() >= fewestLightLinks ||
      weight(nest, heaviestInRegisters) > heaviestInRegisters || !shiftOf(nest))
    return false;
  bool isArithmetic = true;
  forEachStmt(nest, [&](const Stmt& stmt) {
    isArithmetic = isArithmetic && (stmt.is<Assign>() || stmt.is<If>() || stmt.is<Move>());
  });
  return isArithmetic;
}

/// Each link has a test. Counting up to `most` of them is much cheaper than looking for a chain.
std::size_t countTests(llvm::ArrayRef<Stmt> code, std::size_t most) {
  std::size_t count = 0;
  for (const Stmt& stmt : code.take_front(most * budgets::statementsInLink.limit)) {
    if (count >= most || stmt.is<Call>())
      break;
    count += stmt.is<If>() || stmt.is<Loop>() || stmt.is<Scan>() ? 1 : 0;
    if (stmt.is<If>() || stmt.is<Loop>())
      forEachBlock(stmt, [&](const Block& inner) {
        count += countTests(inner, most - std::min(count, most));
      });
  }
  return count;
}

void buildIn(Block& block, bool inDispatch, Width width, Context& context) {
  Block result;
  result.reserve(block.size());
  for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
    // Each link but the first starts where a block has ended, and that one is not worth a search.
    const bool mayStart =
        result.empty() ||
        !(result.back().is<Assign>() || result.back().is<Move>() || result.back().is<Check>());
    Chain chain = mayStart && countTests(rest, fewestLinks) >= fewestLinks
                      ? followChain(rest, width)
                      : Chain();
    if (std::optional<IndexedChain> indexed = chain.links.size() >= fewestLinks
                                                  ? asIndexedAccess(chain, rest, width)
                                                  : std::nullopt) {
      for (const Link& link : chain.links)
        context.loopSuperseded(link.block, "a case of an index: the chain of tests picks a record");
      result.push_back(std::move(indexed->code));
      rest = rest.drop_front(indexed->length);
      continue;
    }
    // A link makes up to two arms, and an arm's number must fit in a cell.
    while (chain.links.size() >= fewestLinks &&
           (rangeOf(chain.links, width).extent >= budgets::tableLength.limit ||
            (2 * chain.links.size()) + 2 > width.max()))
      chain.links.pop_back();
    if (isWorthTable(chain) && !staysInRegisters(chain, rest) && (!inDispatch || !jumpsOut(rest))) {
      for (const Link& link : chain.links)
        context.loopBecame(link.block, "a case of a jump table");
      rest = rest.drop_front(TableBuilder(chain, width, rest.front().span).build(rest, result));
    } else {
      result.push_back(std::move(rest.front()));
      rest = rest.drop_front();
    }
  }
  block = std::move(result);
  for (Stmt& stmt : block)
    forEachUsualBlock(stmt, [&](Block& inner) {
      buildIn(inner, inDispatch || stmt.is<Dispatch>(), width, context);
    });
}

} // namespace

void buildJumpTables(Program& program, Context& context) {
  buildIn(program.body, false, program.machine.width, context);
}

} // namespace bfaot::passes
