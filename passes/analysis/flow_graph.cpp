#include "passes/analysis/flow_graph.h"

#include "ir/build.h"
#include "ir/movement.h"
#include "ir/walk.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

bool hasTable(const Block& code) {
  return llvm::any_of(code, std::mem_fn(&Stmt::is<Dispatch>));
}

void retarget(Block& code, const std::vector<Value>& arms) {
  forEachJump(code, [&](Stmt& stmt) {
    Expr& target = stmt.as<Jump>()->arm;
    std::vector<Value> table;
    for (const Value arm : target.numbers())
      table.push_back(arms[std::min<Value>(arm, arms.size() - 1)]);
    target = target.op() == Op::Lookup ? lookup(target.operand(0), std::move(table))
                                       : lookup(target, arms);
  });
}

class Flattener {
public:
  using Entries = llvm::DenseMap<const Stmt*, Value>;

  /// With entries, it opens only the statements around those.
  Flattener(Width width, Span span, Entries* entries = nullptr)
      : graph{{{}}, width.max()}, width(width), span(span), entries(entries) {}

  void addAll(Block body) {
    const std::size_t last = addBody(std::move(body), newArm(), true);
    code(last).push_back(jump(graph.end));
  }

  /// Returns the arm in which the code goes on.
  std::size_t addLoop(Loop loop, Span where, std::size_t arm, bool isMain) {
    const Expr tested = cell(width, loop.offset);
    const std::size_t trip = newArm();
    const std::size_t last = addBody(std::move(loop.body), trip, isMain);
    const std::size_t after = isMain ? graph.end : newArm();
    for (const std::size_t from : {arm, last})
      append(code(from), blockOf(ifStmt(tested, blockOf(jump(trip)), where), jump(after)));
    if (last == trip && !isMain)
      graph.arms[trip] = {std::move(code(trip)), where, 2};
    return after;
  }

  FlowGraph graph;

private:
  Block& code(std::size_t arm) { return graph.arms[arm].code; }
  Stmt jump(Value arm) const { return {Jump{constant(width, arm)}, span}; }

  std::size_t newArm() {
    graph.arms.emplace_back();
    return graph.arms.size() - 1;
  }

  bool opens(const Stmt& stmt) const {
    bool hasEntry = false;
    if (entries != nullptr) {
      forEachStmt(stmt, [&](const Stmt& each) {
        hasEntry = hasEntry || (&each != &stmt && entries->contains(&each));
      });
      return hasEntry;
    }
    if (const auto* loop = stmt.as<Loop>())
      return !loop->hasShortcut && shiftOf(loop->body) != 0;
    return stmt.is<Dispatch>() || (stmt.is<If>() && !stmt.as<If>()->guarded && !jumpsOut(stmt));
  }

  /// The tests within a block stay as they are, unless they are a further level of the dispatch.
  std::size_t addBody(Block body, std::size_t arm, bool isChain) {
    if (entries == nullptr && !isChain && !hasTable(body)) {
      append(code(arm), std::move(body));
      return arm;
    }
    for (Stmt& stmt : body) {
      if (entries != nullptr && entries->contains(&stmt)) {
        const std::size_t entry = (*entries)[&stmt] = newArm();
        code(std::exchange(arm, entry)).push_back(jump(entry));
      }
      if (!opens(stmt))
        code(arm).push_back(std::move(stmt));
      else if (auto* branch = stmt.as<If>())
        arm = addIf(std::move(*branch), stmt.span, arm);
      else if (auto* loop = stmt.as<Loop>())
        arm = addLoop(std::move(*loop), stmt.span, arm, false);
      else
        arm = addTable(std::move(*stmt.as<Dispatch>()), arm);
    }
    return arm;
  }

  std::size_t addIf(If branch, Span where, std::size_t arm) {
    std::vector<std::size_t> ends;
    Stmt test{If{branch.condition, {}, {}}, where};
    for (const auto& [body, entry] : {std::pair(&branch.then, &test.as<If>()->then),
                                      std::pair(&branch.otherwise, &test.as<If>()->otherwise)}) {
      if (body->empty())
        continue;
      const std::size_t start = newArm();
      entry->push_back(jump(start));
      ends.push_back(addBody(std::move(*body), start, false));
      if (ends.back() == start)
        graph.arms[start] = {std::move(code(start)), where, 1};
    }
    code(arm).push_back(std::move(test));
    ends.push_back(arm);
    const std::size_t after = newArm();
    for (const std::size_t from : ends)
      code(from).push_back(jump(after));
    return after;
  }

  std::size_t addTable(Dispatch table, std::size_t arm) {
    std::vector<Value> starts;
    while (starts.size() <= table.arms.size())
      starts.push_back(newArm());
    code(arm).push_back(jump(starts.front()));
    for (const auto& [index, body] : llvm::enumerate(table.arms)) {
      retarget(body, starts);
      const std::size_t last = addBody(std::move(body), starts[index], true);
      code(last).push_back(jump(starts[index + 1]));
    }
    return starts.back();
  }

  Width width;
  Span span;
  Entries* entries;
};

} // namespace

void forEachJump(Block& arm, llvm::function_ref<void(Stmt&)> visit) {
  for (Stmt& stmt : arm)
    if (stmt.is<Jump>())
      visit(stmt);
    else if (!stmt.is<Dispatch>())
      forEachBlock(stmt, [&](Block& inner) { forEachJump(inner, visit); });
}

FlowGraph withEntries(Block code, llvm::DenseMap<const Stmt*, Value>& entries, Width width) {
  Flattener flattener(width, code.front().span, &entries);
  flattener.addAll(std::move(code));
  return std::move(flattener.graph);
}

std::optional<FlowGraph> flowGraphOf(const Stmt& loop, Width width) {
  Flattener flattener(width, loop.span);
  flattener.addLoop(*loop.as<Loop>(), loop.span, 0, true);
  if (flattener.graph.arms.size() > width.max())
    return std::nullopt;
  return std::move(flattener.graph);
}

} // namespace bfaot::passes
