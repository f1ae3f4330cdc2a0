// checks: removes bounds checks that others imply, and moves the rest out of the optimizer's way.
//
// The tape is one stretch, so a cell between two checked cells is on it. A check moves up only past
// assignments, which nobody sees after a fault, and checks keep their order, so the same one fails
// after the same output. None of this depends on the width.
#include "passes/analysis/effects.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// Offsets from the pointer. Empty while `low` is above `high`.
struct Stretch {
  Offset low = 1;
  Offset high = 0;

  bool empty() const { return low > high; }
  bool contains(Offset offset) const { return low <= offset && offset <= high; }
  Stretch from(Offset pointer) const { return {low - pointer, high - pointer}; }
  Stretch with(Offset offset) const {
    return empty() ? Stretch{offset, offset}
                   : Stretch{std::min(low, offset), std::max(high, offset)};
  }
};

/// Larger loops are not copied to get a version without checks.
constexpr std::size_t heaviestCopiedLoop = 2000;

/// The checks of code without moves that `safe` does not cover.
std::optional<Stretch> uncoveredChecks(const Block& block, Stretch safe) {
  Stretch checked;
  bool moves = false;
  forEachStmt(block, [&](const Stmt& stmt) {
    moves = moves || stmt.is<Move>();
    if (stmt.is<Check>() && !safe.contains(stmt.as<Check>()->offset))
      checked = checked.with(stmt.as<Check>()->offset);
  });
  return moves || checked.empty() ? std::nullopt : std::optional(checked);
}

class Simplifier {
public:
  Simplifier(const Program& program, Context& context)
      : width(program.machine.width), context(context),
        mayCopy(program.machine.tapeSize && !program.profiledLoops),
        zeroOffTape(mayCopy && !program.mayStoreOffTape) {}

  /// `safe` is the cells known to be on the tape, and is kept current.
  void run(Block& block, Stretch& safe, bool inFallback) {
    Block result;
    Block assignments;
    for (Stmt& stmt : block) {
      if (stmt.is<Assign>()) {
        assignments.push_back(std::move(stmt));
      } else if (const auto* check = stmt.as<Check>()) {
        if (safe.contains(check->offset) || !assignments.empty())
          context.countRewrite();
        if (!safe.contains(check->offset))
          result.push_back(stmt);
        safe = safe.with(check->offset);
      } else {
        append(result, std::exchange(assignments, {}));
        pass(stmt, safe, inFallback);
        result.push_back(std::move(stmt));
      }
    }
    append(result, std::move(assignments));
    block = std::move(result);
  }

private:
  void pass(Stmt& stmt, Stretch& safe, bool inFallback) {
    if (const auto* move = stmt.as<Move>()) {
      safe = safe.from(move->distance);
    } else if (stmt.is<Scan>()) {
      safe = {};
    } else if (stmt.is<Loop>()) {
      passLoop(stmt, safe, inFallback);
    } else if (auto* branch = stmt.as<If>()) {
      Stretch taken = safe;
      run(branch->then, taken, inFallback);
      run(branch->otherwise, safe, inFallback || branch->guarded);
      safe = {std::max(safe.low, taken.low), std::min(safe.high, taken.high)};
    } else if (auto* detour = stmt.as<Detour>()) {
      Stretch inside = safe;
      run(detour->body, inside, inFallback);
    }
  }

  void passLoop(Stmt& stmt, Stretch& safe, bool inFallback) {
    Loop& loop = *stmt.as<Loop>();
    const bool balanced = effects.of(loop.body).balanced();
    if (!balanced)
      safe = {};
    std::optional<Stretch> needed;
    if (balanced && mayCopy && !inFallback &&
        weight(loop.body, heaviestCopiedLoop) <= heaviestCopiedLoop)
      needed = uncoveredChecks(loop.body, safe);
    const Block unchecked = needed ? withoutChecks(stmt) : Block();

    // With a tape size, cells off the tape are zero, so a cell that lets a trip start is on it.
    Stretch inside = zeroOffTape ? safe.with(loop.offset) : safe;
    run(loop.body, inside, inFallback || needed);
    if (balanced)
      hoistLeadingChecks(stmt);
    if (needed) {
      context.countRewrite();
      const Span span = stmt.span;
      stmt = guardedStmt(ir::inside(width, needed->low) * ir::inside(width, needed->high),
                         unchecked, blockOf(std::move(stmt)), span);
    }
  }

  static Block withoutChecks(const Stmt& loop) {
    Block copy = {loop};
    forEachBlockInsideOut(
        copy, [](Block& block) { std::erase_if(block, std::mem_fn(&Stmt::is<Check>)); });
    return copy;
  }

  /// In a balanced loop, checks that pass on the first trip pass on all.
  void hoistLeadingChecks(Stmt& stmt) {
    Loop& loop = *stmt.as<Loop>();
    const auto rest = std::ranges::find_if_not(loop.body, &Stmt::is<Check>);
    if (rest == loop.body.begin())
      return;
    context.countRewrite();
    Block entered(loop.body.begin(), rest);
    loop.body.erase(loop.body.begin(), rest);
    const Expr tested = cell(width, loop.offset);
    const Span span = stmt.span;
    entered.push_back(std::move(stmt));
    stmt = ifStmt(tested, std::move(entered), span);
  }

  Width width;
  Context& context;
  /// A profile needs every check that may widen the tape used, so it gets no unchecked copies.
  bool mayCopy;
  bool zeroOffTape;
  EffectsCache effects{width};
};

} // namespace

void simplifyChecks(Program& program, Context& context) {
  bool anyCheck = false;
  forEachStmt(program.body, [&](const Stmt& stmt) { anyCheck = anyCheck || stmt.is<Check>(); });
  if (!anyCheck)
    return;
  Stretch safe;
  if (program.machine.tapeSize && !program.profiledLoops)
    safe = {0, static_cast<Offset>(*program.machine.tapeSize - 1)};
  Simplifier(program, context).run(program.body, safe, false);
}

} // namespace bfaot::passes
