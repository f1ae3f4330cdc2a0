// ladders: nested tests that count one cell down, `[->+<[->+<[->+<[…]]]]`, become branch-free.
//
// Every rung adds the same odd step to the tested cell, so at any width the ladder is left after
// min(-cell / step, rungs) of them. What that many rungs do to each cell is read from a table,
// which is a multiplication where the rungs are alike. The test below the last rung stays, and
// fails just when the ladder was left early.
#include "passes/analysis/closed_form.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t fewestRungs = 2;

/// A cell after each number of rungs, as `kept[depth] * cell + added[depth]`.
struct Column {
  std::vector<Value> kept;
  std::vector<Value> added;
};

bool tests(const Stmt& stmt, Offset offset) {
  if (const auto* branch = stmt.as<If>())
    return branch->condition.isCell(offset) && branch->otherwise.empty();
  return stmt.is<Loop>() && stmt.as<Loop>()->offset == offset;
}

class Ladder {
public:
  Ladder(Width width, Offset tested) : width(width), tested(tested) {}

  /// Takes in `if [tested] { constants; next test }`, and returns that next test.
  Stmt* climb(Stmt& stmt) {
    auto* branch = stmt.as<If>();
    if (branch == nullptr || spans.size() == budgets::rungs.limit || branch->then.size() != 2 ||
        !branch->then.front().is<Assign>() || !tests(branch->then.back(), tested) ||
        !accepts(*branch->then.front().as<Assign>()))
      return nullptr;
    addRung(*branch->then.front().as<Assign>());
    spans.push_back(stmt.span);
    return &branch->then.back();
  }

  Assign solve() const {
    const Expr depth = stepsToZero(cell(width, tested), step);
    Assign assign;
    for (const auto& [offset, column] : columns)
      assign.stores.push_back({offset, (cell(width, offset) * lookup(depth, column.kept)) +
                                           lookup(depth, column.added)});
    return assign;
  }

  std::vector<Span> spans;

private:
  bool accepts(const Assign& rung) {
    std::optional<Value> ownStep;
    std::size_t cells = columns.size();
    for (const Store& store : rung.stores) {
      if (!store.value.isConstant() && !addedConstant(store))
        return false;
      if (store.offset == tested)
        ownStep = addedConstant(store);
      cells += columns.contains(store.offset) ? 0 : 1;
    }
    if (ownStep && spans.empty())
      step = *ownStep;
    return ownStep == step && step % 2 == 1 && cells <= budgets::cellsOfLadder.limit;
  }

  void addRung(const Assign& rung) {
    const std::size_t depths = spans.size() + 1;
    for (const Store& store : rung.stores)
      columns.try_emplace(store.offset,
                          Column{std::vector<Value>(depths, 1), std::vector<Value>(depths, 0)});
    for (auto& [offset, column] : columns) {
      column.kept.push_back(column.kept.back());
      column.added.push_back(column.added.back());
    }
    for (const Store& store : rung.stores) {
      Column& column = columns.at(store.offset);
      if (store.value.isConstant())
        column.kept.back() = column.added.back() = 0;
      column.added.back() += store.value.number();
    }
  }

  Width width;
  Offset tested;
  Value step = 0;
  std::map<Offset, Column> columns;
};

/// Goes from the outside in, so that a ladder is taken whole.
void solveIn(Block& block, Width width, Context& context) {
  Block result;
  result.reserve(block.size());
  for (Stmt& stmt : block) {
    Stmt* rest = &stmt;
    while (rest->is<If>() && rest->as<If>()->condition.op() == Op::Cell &&
           rest->as<If>()->otherwise.empty()) {
      Ladder ladder(width, rest->as<If>()->condition.offset());
      Stmt* below = rest;
      while (Stmt* next = ladder.climb(*below))
        below = next;
      if (ladder.spans.size() < fewestRungs)
        break;
      for (const Span span : ladder.spans)
        context.loopBecame(span, "a rung of a ladder: computed without branches");
      result.push_back({ladder.solve(), rest->span});
      rest = below;
    }
    forEachBlock(*rest, [&](Block& inner) { solveIn(inner, width, context); });
    result.push_back(std::move(*rest));
  }
  block = std::move(result);
}

} // namespace

void solveLadders(Program& program, Context& context) {
  solveIn(program.body, program.machine.width, context);
}

} // namespace bfaot::passes
