// Wherever the pointer may have got anywhere, a fence tests that the cells up to the next fence are
// on the tape, and turns the ring if not. Between fences the program is an ordinary one on a
// straight tape. A fence is a guard with a fallback, which the passes that follow the pointer
// already merge into guards of their own. Nothing here depends on the width.
#include "compiler/frontend/dialects/ring.h"

#include "ir/build.h"
#include "ir/substitute.h"
#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/DenseMap.h>

namespace bfaot::frontend {

using namespace ir;

namespace {

/// `[>>]`, `[->>]` or `[->+]`, as the scan-loops pass explains them.
struct Search {
  Offset stride = 0;
  Value behind = 0;
  Value ahead = 0;
};

std::optional<Search> asSearch(const Loop& loop, Width width) {
  Search search;
  bool arrived = false;
  for (const Stmt& stmt : loop.body) {
    if (const auto* move = stmt.as<Move>(); move != nullptr && !arrived) {
      search.stride += move->distance;
      continue;
    }
    const auto* assign = stmt.as<Assign>();
    if (assign == nullptr || assign->stores.size() != 1 || !addedConstant(assign->stores.front()))
      return std::nullopt;
    arrived = search.stride != 0;
    Value& added = arrived ? search.ahead : search.behind;
    added = width.wrap(added + *addedConstant(assign->stores.front()));
  }
  if (search.stride == 0 ||
      (arrived && (search.ahead == 0 || width.wrap(search.behind + search.ahead) != 0)))
    return std::nullopt;
  return search;
}

class Fencer {
public:
  explicit Fencer(const Machine& machine)
      : width(machine.width), widest(widestOnRing(*machine.ringSize)) {}

  /// Notes the statements that need no fence inside. Returns the block's cells if it is such code
  /// and ends where it began.
  std::optional<Stretch> measure(const Block& block) {
    Stretch cells;
    Offset pointer = 0;
    bool fixed = true;
    for (const Stmt& stmt : block) {
      std::optional<Stretch> own = ownCells(stmt);
      forEachBlock(stmt, [&](const Block& inner) {
        const std::optional<Stretch> more = measure(inner);
        own = own && more ? std::optional(own->with(*more)) : std::nullopt;
      });
      if (const auto* move = stmt.as<Move>())
        pointer += move->distance;
      else if (own && fits(*own))
        cells = cells.with(own->from(-pointer));
      else
        fixed = false;
      if (own && fits(*own) && (stmt.is<Loop>() || stmt.is<If>()))
        settled[&stmt] = *own;
    }
    return fixed && pointer == 0 ? std::optional(cells) : std::nullopt;
  }

  /// Works backward. `needed` holds the cells that must be on the tape after the block, and the
  /// result those before it.
  Stretch run(Block& block, Stretch needed) {
    Block reversed;
    for (Stmt& stmt : llvm::reverse(block)) {
      if (const auto* move = stmt.as<Move>()) {
        needed = needed.from(-move->distance);
        reversed.push_back(std::move(stmt));
        continue;
      }
      const auto found = settled.find(&stmt);
      const bool wanders = found == settled.end() && (stmt.is<Loop>() || stmt.is<If>());
      const Stretch own = found != settled.end() ? found->second : ownCells(stmt);
      if (!fits(needed.with(own)))
        reversed.push_back(fence(std::exchange(needed, {}), stmt.span));
      needed = needed.with(own);
      Block code = wanders ? fenced(std::move(stmt), needed) : blockOf(std::move(stmt));
      std::ranges::move(llvm::reverse(code), std::back_inserter(reversed));
    }
    std::ranges::reverse(reversed);
    block = std::move(reversed);
    return needed;
  }

  Stmt fence(Stretch cells, Span span) const {
    return guardedStmt(cells.isInside(width), {}, blockOf(Stmt{Turn{cells}, span}), span);
  }

private:
  bool fits(Stretch cells) const { return cells.empty() || cells.high - cells.low < widest; }

  Stretch ownCells(const Stmt& stmt) const {
    Stretch cells;
    const Offset radius =
        stmt.is<Dump>() ? std::min<Offset>(BFAOT_DUMP_RADIUS, (widest - 1) / 2) : 0;
    const auto use = [&](Offset offset) { cells = cells.with({offset - radius, offset + radius}); };
    forEachOffset(stmt, use);
    forEachExpr(stmt, [&](const Expr& expr) { forEachCell(expr, use); });
    return cells;
  }

  /// `needed` comes as what the statement's test and the code after it need.
  Block fenced(Stmt stmt, Stretch& needed) {
    const Span span = stmt.span;
    const std::optional<Search> search =
        stmt.is<Loop>() ? asSearch(*stmt.as<Loop>(), width) : std::nullopt;
    forEachBlock(stmt, [&](Block& inner) {
      if (const Stretch first = run(inner, needed); !first.empty())
        inner.insert(inner.begin(), fence(first, span));
    });
    if (!search)
      return blockOf(std::move(stmt));

    // A scan stops at the latest just off the tape. The plain loop goes on from there.
    const Stretch after = std::exchange(needed, {0, 0});
    const Expr tested = cell(width, 0);
    Block code;
    Block found;
    Block onward = blockOf(Stmt{Turn{after}, span});
    if (search->ahead == 0) {
      Block trip = asLoop({0, search->stride, 0, search->behind}, width).body;
      for (Stmt& part : trip)
        part.span = span;
      code.push_back({Loop{0, std::move(trip)}, span});
    } else {
      code.push_back(storeStmt(0, tested - search->ahead, span));
      code.push_back({Scan{0, search->stride, width.wrap(-search->ahead), 0, {}, true}, span});
      found.push_back(storeStmt(0, constant(width, 0), span));
      onward.push_back(storeStmt(0, tested + search->ahead, span));
    }
    onward.push_back(std::move(stmt));
    code.push_back(guardedStmt(after.isInside(width), std::move(found), std::move(onward), span));
    return code;
  }

  Width width;
  Offset widest;
  /// The loops and `if`s that keep to a few fixed cells. Each is looked up before it is moved.
  llvm::DenseMap<const Stmt*, Stretch> settled;
};

} // namespace

void layOutRing(Program& program) {
  Fencer fencer(program.machine);
  fencer.measure(program.body);
  const Stretch first = fencer.run(program.body, {});
  const Stretch tape = Stretch{0, static_cast<Offset>(*program.machine.ringSize) - 1}.from(
      -program.machine.firstCell());
  if (!first.empty() && !(tape.contains(first.low) && tape.contains(first.high)))
    program.body.insert(program.body.begin(), fencer.fence(first, program.body.front().span));
}

} // namespace bfaot::frontend
