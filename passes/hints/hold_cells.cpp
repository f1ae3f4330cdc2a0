// hold-cells: chooses the cells that a loop keeps in registers from trip to trip.
//
// A balanced loop holds the cells that it uses most; a sweep holds those that one trip shares with
// the next. This sets a hint that cannot change what the program means, at any width.
#include "ir/substitute.h"
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

constexpr std::size_t mostHeld = 12;
/// A heavier loop is cut into several functions, and registers do not survive the calls.
constexpr std::size_t heaviestLoop = 400;

/// Counts each use of a cell, and those in inner loops as several.
void countUses(const Block& block, std::size_t worth, std::map<Offset, std::size_t>& uses) {
  for (const Stmt& stmt : block) {
    const auto use = [&](Offset offset) { uses[offset] += worth; };
    if (!stmt.is<Check>())
      forEachOffset(stmt, use);
    forEachExpr(stmt, [&](const Expr& expr) { forEachCell(expr, use); });
    const std::size_t innerWorth = stmt.is<Loop>() ? std::min<std::size_t>(worth * 4, 4096) : worth;
    forEachBlock(stmt, [&](const Block& inner) { countUses(inner, innerWorth, uses); });
  }
}

std::vector<Offset> cellsToHold(const Loop& loop, const Effects& trip) {
  const Offset shift = *trip.fixedShift();
  std::vector<Offset> held;
  std::set<Offset> used = trip.reads;
  for (const auto& [offset, change] : trip.changes)
    used.insert(offset);
  for (const Offset offset : used) {
    // Offsets of the next trip are `shift` lower, and the test between the trips is a use too.
    const bool shared = used.contains(offset + shift) || offset == loop.offset;
    if (shared &&
        (shift == 0 || trip.reads.contains(offset) || trip.changes.contains(offset + shift)))
      held.push_back(offset);
  }
  if (held.size() > mostHeld) {
    std::map<Offset, std::size_t> uses;
    countUses(loop.body, 1, uses);
    std::ranges::sort(held, std::greater{},
                      [&](Offset offset) { return std::pair(uses[offset], offset); });
    held.resize(mostHeld);
    std::ranges::sort(held);
  }
  return held;
}

/// The code as it runs where its guards hold.
Block usualPath(Block code) {
  replaceStatements(code, [](Stmt& stmt) -> std::optional<Block> {
    if (!hasFallback(stmt))
      return std::nullopt;
    If& guard = *stmt.as<If>();
    guard.then.insert(guard.then.begin(), ifStmt(guard.condition, {}, stmt.span));
    return std::move(guard.then);
  });
  return code;
}

/// The back end stores every cell before some statements.
bool keepsRegisters(const Block& body) {
  bool keeps = true;
  forEachStmt(body, [&](const Stmt& stmt) {
    keeps = keeps && !stmt.is<Repeat>() && !stmt.is<Goto>() && !stmt.is<Dispatch>();
  });
  return keeps;
}

class Chooser {
public:
  Chooser(Width width, Context& context) : width(width), context(context) {}

  /// `outer` is what the enclosing loop holds; an inner loop keeps those too while there is room.
  void run(Block& block, const std::vector<Offset>& outer) {
    for (Stmt& stmt : block) {
      auto* loop = stmt.as<Loop>();
      if (loop != nullptr)
        choose(*loop, outer);
      forEachBlock(stmt, [&](Block& inner) { run(inner, loop != nullptr ? loop->held : outer); });
    }
  }

private:
  void choose(Loop& loop, const std::vector<Offset>& outer) {
    if (weight(loop.body, heaviestLoop) > heaviestLoop)
      return;
    const Loop usual{loop.offset, usualPath(loop.body)};
    const Effects trip = EffectsCache(width).of(usual.body);
    if (!trip.fixedShift() || !keepsRegisters(usual.body))
      return;
    loop.held = cellsToHold(usual, trip);
    for (const Offset offset : outer)
      if (trip.fixedShift() == 0 && loop.held.size() < mostHeld &&
          !llvm::is_contained(loop.held, offset))
        loop.held.push_back(offset);
    std::ranges::sort(loop.held);
    if (!loop.held.empty())
      context.countRewrite();
  }

  Width width;
  Context& context;
};

} // namespace

void holdCells(Program& program, Context& context) {
  Chooser(program.machine.width, context).run(program.body, {});
}

} // namespace bfaot::passes
