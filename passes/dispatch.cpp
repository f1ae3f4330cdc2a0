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
constexpr std::size_t mostCellsOnMiss = 8;

/// Statements in which every `if` compares `value` with a constant, as long as none has matched.
struct Chain {
  Summary onMiss;
  std::optional<Expr> value = std::nullopt;
  std::vector<Value> cases = {};
  /// For each case, the index just past its `if`.
  std::vector<std::size_t> ends = {};
};

bool addCase(Chain& chain, const If& branch) {
  const Expr matches = isNonZero(chain.onMiss.after(branch.condition));
  if (matches.op() != Op::IsZero || !branch.otherwise.empty())
    return false;
  const auto [value, addend] = splitConstant(matches.operand(0));
  if (chain.value && *chain.value != value)
    return false;
  chain.value = value;
  chain.cases.push_back(value.width().wrap(-addend));
  chain.onMiss.transform([&](const Expr& expr) { return assume(expr, matches.operand(0), true); });
  return true;
}

/// Follows as much of `code` as forms a chain. `onMiss` covers all of it only if that is the whole.
Chain followChain(llvm::ArrayRef<Stmt> code, Width width) {
  Chain chain{Summary(width)};
  std::size_t sinceCase = 0;
  for (const auto& [index, stmt] : llvm::enumerate(code)) {
    if (const auto* assign = stmt.as<Assign>(); assign != nullptr && ++sinceCase <= 4) {
      chain.onMiss.apply(*assign);
    } else if (stmt.is<If>() && addCase(chain, *stmt.as<If>())) {
      chain.ends.push_back(index + 1);
      sinceCase = 0;
    } else {
      break;
    }
    if (chain.onMiss.unwieldy() || chain.onMiss.changes().size() > 2 * mostCellsOnMiss)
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
      const bool worthIt = chain.cases.size() >= fewestCases;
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
    if (chain.cases.size() < 2 || chain.ends.back() != group.size()) {
      std::ranges::move(group, std::back_inserter(result));
      return;
    }
    const Span span = join(group.front().span, group.back().span);
    Block tests;
    if (chain.cases.size() > 2 * branching)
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
