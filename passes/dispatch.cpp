// dispatch: a chain of tests of one value against constants, as in the main loop of a generated
// program, becomes a tree of range tests that finds the right block in logarithmic time.
//
// A group of tests is followed along the path on which all of them fail, so each is known in terms
// of the cells at the group's start: `value == k`. If the value is outside a range that holds every
// k, modulo 2^bits, that is the path taken, and its summary does the same as the group.
#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/analysis/summary.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t fewestCases = 8;
/// A test that fails costs little more than a range test, so the tree is wide and shallow.
constexpr std::size_t branching = 4;
constexpr std::size_t mostCellsOnMiss = 16;
constexpr std::size_t mostAssignmentsBetween = 12;

/// Statements that test `value` against constants, followed as far as none of the tests matches.
struct Chain {
  Summary onMiss;
  std::optional<Expr> value = std::nullopt;
  std::vector<Value> cases = {};
  /// For each `if`, the index just past it.
  std::vector<std::size_t> ends = {};

  /// Takes the tests in `expr` as further cases, and returns what it is when they fail.
  Expr missed(Expr expr) {
    std::vector<Expr> tests;
    forEachNode(expr, [&](const Expr& node) {
      if ((node.op() == Op::IsZero || node.op() == Op::Select) &&
          splitConstant(node.operand(0)).base == value)
        tests.push_back(node.operand(0));
    });
    for (const Expr& test : tests) {
      cases.push_back(test.width().wrap(-splitConstant(test).constant));
      expr = assume(expr, test, true);
    }
    return expr;
  }

  /// Small blocks may have become branch-free already, so their tests are inside assignments.
  void passAssign(const Assign& assign) {
    onMiss.apply(assign);
    onMiss.transform([&](const Expr& expr) { return missed(expr); });
  }

  bool passIf(const If& branch) {
    const Expr holds = isNonZero(onMiss.after(branch.condition));
    if (const Terms test(holds);
        !value && test.terms.size() == 1 && test.terms[0].atom.op() == Op::IsZero)
      value = splitConstant(test.terms[0].atom.operand(0)).base;
    const Expr outcome = missed(holds);
    const Block& arm = outcome.is(0) ? branch.otherwise : branch.then;
    if (!value || !outcome.isConstant() || arm.size() > 1 ||
        !llvm::all_of(arm, std::mem_fn(&Stmt::is<Assign>)))
      return false;
    passAssign(arm.empty() ? Assign() : *arm.front().as<Assign>());
    return true;
  }
};

/// Follows as much of `code` as forms a chain; `ends` tells how much that is.
Chain followChain(llvm::ArrayRef<Stmt> code, Width width) {
  Chain chain{Summary(width)};
  std::size_t sinceIf = 0;
  for (const auto& [index, stmt] : llvm::enumerate(code)) {
    if (stmt.is<Assign>() && ++sinceIf <= mostAssignmentsBetween) {
      chain.passAssign(*stmt.as<Assign>());
    } else if (stmt.is<If>() && chain.passIf(*stmt.as<If>())) {
      chain.ends.push_back(index + 1);
      sinceIf = 0;
    } else {
      break;
    }
    if (chain.onMiss.unwieldy() || chain.onMiss.changes().size() > mostCellsOnMiss)
      break;
  }
  return chain;
}

class TreeBuilder {
public:
  TreeBuilder(Width width, Context& context) : width(width), context(context) {}

  void run(Block& block) {
    Block result;
    result.reserve(block.size());
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      const Chain chain = mayStartChain(rest) ? followChain(rest, width) : Chain{Summary(width)};
      const bool worthIt = std::min(chain.ends.size(), chain.cases.size()) >= fewestCases;
      const std::size_t length = worthIt ? chain.ends.back() : 1;
      if (worthIt)
        split(rest.take_front(length), chain.ends, result);
      else
        result.push_back(std::move(rest.front()));
      rest = rest.drop_front(length);
    }
    block = std::move(result);
  }

private:
  static bool mayStartChain(llvm::ArrayRef<Stmt> code) {
    return code.size() >= fewestCases &&
           llvm::any_of(code.take_front(3), std::mem_fn(&Stmt::is<If>));
  }

  void split(llvm::MutableArrayRef<Stmt> code, llvm::ArrayRef<std::size_t> ends, Block& result) {
    const std::size_t casesPerGroup = (ends.size() + branching - 1) / branching;
    for (std::size_t first = 0; first < ends.size(); first += casesPerGroup) {
      const std::size_t begin = first == 0 ? 0 : ends[first - 1];
      const std::size_t end = ends[std::min(first + casesPerGroup, ends.size()) - 1];
      addGroup(code.slice(begin, end - begin), result);
    }
  }

  void addGroup(llvm::MutableArrayRef<Stmt> group, Block& result) {
    const Chain chain = followChain(group, width);
    if (chain.cases.size() < 2 || chain.ends.size() < 2 || chain.ends.back() != group.size()) {
      std::ranges::move(group, std::back_inserter(result));
      return;
    }
    const Span span = join(group.front().span, group.back().span);
    Block tests;
    if (chain.ends.size() > 2 * branching)
      split(group, chain.ends, tests);
    else
      std::ranges::move(group, std::back_inserter(tests));

    const auto [lowest, highest] = std::ranges::minmax(chain.cases);
    const Expr outside = less(constant(width, highest - lowest), *chain.value - lowest);
    Block onMiss;
    if (!chain.onMiss.changes().empty())
      onMiss.push_back({chain.onMiss.toAssign(), span});
    result.push_back({If{outside, std::move(onMiss), std::move(tests)}, span});
    context.countRewrite();
  }

  Width width;
  Context& context;
};

} // namespace

void buildDispatchTrees(Program& program, Context& context) {
  TreeBuilder builder(program.machine.width, context);
  forEachBlockInsideOut(program.body, [&](Block& block) { builder.run(block); });
}

} // namespace bfaot::passes
