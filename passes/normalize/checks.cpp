// checks: removes bounds checks that others imply, and moves the rest out of the optimizer's way.
//
// The tape is one stretch, so a cell between two checked cells is on it, and one guard can stand
// for all the checks of code that keeps its pointer; the checked code stays as the guard's other
// arm. A check moves up only past assignments, which nobody sees after a fault, and checks keep
// their order, so the same one fails after the same output. None of this depends on the width.
// With a profile the same holds of the stretch used so far, which a check widens.
#include "ir/movement.h"
#include "ir/substitute.h"
#include "passes/analysis/effects.h"
#include "passes/analysis/track.h"
#include "passes/rewriting.h"

#include <llvm/ADT/DenseSet.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// A guard is two tests, so it pays from the third check on.
constexpr std::size_t fewestChecks = 3;

/// No cell from `low` on is left of the tape, and none up to `high` is right of it. A scan loses
/// only the bound that it runs toward.
struct Safe {
  std::optional<Offset> low;
  std::optional<Offset> high;

  bool contains(Offset offset) const { return low && high && *low <= offset && offset <= *high; }
  void add(Offset offset) {
    *this = {std::min(low.value_or(offset), offset), std::max(high.value_or(offset), offset)};
  }
  void move(Offset distance) {
    for (std::optional<Offset>* bound : {&low, &high})
      if (*bound)
        **bound -= distance;
  }
  /// For any number of steps in the direction of `stride`.
  void walk(Offset stride) {
    if (stride != 0)
      (stride > 0 ? high : low).reset();
  }
  void keepCommon(const Safe& other) {
    low = low && other.low ? std::max(low, other.low) : std::nullopt;
    high = high && other.high ? std::min(high, other.high) : std::nullopt;
  }
};

/// The checks that `safe` does not cover, in code that does not move.
struct Uncovered {
  Stretch cells;
  std::size_t count = 0;
  /// Some check stands in an `if` or a loop, where it hides arithmetic from the other passes.
  bool nested = false;
};

Uncovered uncoveredChecks(llvm::ArrayRef<Stmt> region, Safe safe) {
  Uncovered found;
  for (const Stmt& top : region) {
    forEachStmt(top, [&](const Stmt& stmt) {
      if (const auto* check = stmt.as<Check>(); check != nullptr && !safe.contains(check->offset))
        found = {found.cells.with(check->offset), found.count + 1, found.nested || &stmt != &top};
    });
    if (const auto* check = top.as<Check>())
      safe.add(check->offset);
  }
  return found;
}

/// The start of the code that neither moves the pointer nor has a guard of its own.
std::size_t regionLength(llvm::ArrayRef<Stmt> code, const llvm::DenseSet<const Block*>& tooLong) {
  std::size_t budget = budgets::weightGuarded.limit;
  const auto fits = [&](const auto& self, const Stmt& stmt) -> bool {
    const bool plain = stmt.is<Loop>() || (stmt.is<If>() && !hasFallback(stmt)) ||
                       shiftOf(stmt, [](const Block&) { return Shift(); }) == 0;
    if (!plain || ownWeight(stmt) > budget)
      return false;
    budget -= ownWeight(stmt);
    bool all = true;
    forEachBlock(stmt, [&](const Block& inner) {
      all = all && !tooLong.contains(&inner) &&
            std::ranges::all_of(inner, [&](const Stmt& each) { return self(self, each); });
    });
    return all;
  };
  return code.take_while([&](const Stmt& stmt) { return fits(fits, stmt); }).size();
}

class Simplifier {
public:
  Simplifier(const Program& program, Context& context)
      : width(program.machine.width), context(context), zeroOffTape(program.isZeroOffTape()),
        isCheckedThroughout(program.machine.tapeSize || program.profiledLoops) {}

  /// Returns whether the block has a check at any depth.
  bool findChecks(const Block& block) {
    bool found = false;
    const std::size_t before = std::exchange(statements, statements + block.size());
    for (const Stmt& stmt : block) {
      found = found || stmt.is<Check>();
      forEachBlock(stmt, [&](const Block& inner) { found = findChecks(inner) || found; });
    }
    if (found)
      withChecks.insert(&block);
    if (statements - before > budgets::weightGuarded.limit)
      tooLong.insert(&block);
    return found;
  }

  /// `safe` is kept current. Code that is `guarded` already gets no further guard.
  void run(Block& block, Safe& safe, bool guarded) {
    if (!withChecks.contains(&block) && !isCheckedThroughout) {
      safe = {};
      return;
    }
    Block result;
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      const std::size_t length = guarded ? 0 : regionLength(rest, tooLong);
      const llvm::MutableArrayRef<Stmt> region =
          rest.take_front(guarded ? rest.size() : std::max<std::size_t>(length, 1));
      const Uncovered checks = length > 0 ? uncoveredChecks(region, safe) : Uncovered();
      if (checks.nested || checks.count >= fewestChecks)
        result.push_back(behindGuard(region, checks.cells, safe));
      else
        passAll(region, safe, guarded || length > 0, result);
      rest = rest.drop_front(region.size());
    }
    block = std::move(result);
  }

private:
  Stmt behindGuard(llvm::MutableArrayRef<Stmt> region, Stretch needed, Safe& safe) {
    context.countRewrite();
    const Span span = join(region.front().span, region.back().span);
    Block unchecked = region.vec();
    forEachBlockInsideOut(
        unchecked, [](Block& block) { std::erase_if(block, std::mem_fn(&Stmt::is<Check>)); });
    // An end that cannot be off the tape on its own side need not be tested.
    if (safe.low && *safe.low <= needed.low)
      needed.low = needed.high;
    else if (safe.high && needed.high <= *safe.high)
      needed.high = needed.low;
    Block checked;
    passAll(region, safe, true, checked);
    return guardedStmt(needed.isInside(width), std::move(unchecked), std::move(checked), span);
  }

  void passAll(llvm::MutableArrayRef<Stmt> code, Safe& safe, bool guarded, Block& result) {
    Block assignments;
    for (Stmt& stmt : code) {
      if (stmt.is<Assign>()) {
        assignments.push_back(std::move(stmt));
      } else if (const auto* check = stmt.as<Check>()) {
        if (safe.contains(check->offset) || !assignments.empty())
          context.countRewrite();
        if (!safe.contains(check->offset))
          result.push_back(stmt);
        safe.add(check->offset);
      } else {
        append(result, std::exchange(assignments, {}));
        pass(stmt, safe, guarded);
        result.push_back(std::move(stmt));
      }
    }
    append(result, std::move(assignments));
  }

  void pass(Stmt& stmt, Safe& safe, bool guarded) {
    visitKind(Overloaded{
                  [&](Move& move) { safe.move(move.distance); },
                  [&](Scan& scan) { safe.walk(scan.stride); },
                  [&](Loop&) { passLoop(stmt, safe, guarded); },
                  [&](If& branch) { passIf(branch, safe, guarded); },
                  [&](OneOf<Let, Survey, Place> auto& naming) { run(naming.body, safe, guarded); },
                  [&](OneOf<Repeat, Goto, Dispatch, Routines, Call, Turn> auto&) {
                    forEachBlock(stmt, [&](Block& inner) { run(inner, safe = {}, guarded); });
                    safe = {};
                  },
                  [](OneOf<Assign, Read, Write, Print, Jump, Data, Check, Overflow, Dump, Tally,
                           TallyScan, Heat, Expect> auto&) {},
              },
              stmt.node);
  }

  void passIf(If& branch, Safe& safe, bool guarded) {
    branch.condition = rewrite(branch.condition, [&](const Expr& node) -> std::optional<Expr> {
      if (node.op() != Op::Inside || !safe.contains(node.offset()))
        return std::nullopt;
      context.countRewrite();
      return constant(width, 1);
    });
    Safe taken = safe;
    for (const Offset offset : cellsInside(branch.condition))
      taken.add(offset);
    run(branch.then, taken, guarded);
    run(branch.otherwise, safe, guarded || branch.guarded);
    safe.keepCommon(taken);
  }

  void passLoop(Stmt& stmt, Safe& safe, bool guarded) {
    Loop& loop = *stmt.as<Loop>();
    const Effects& trip = effects.of(loop.body);
    const bool balanced = trip.fixedShift() == 0;
    Safe inside = trip.fixedShift() ? safe : Safe();
    inside.walk(trip.shift.low());
    // A cell that lets a trip start is not zero, and so on the tape.
    if (zeroOffTape)
      inside.add(loop.offset);
    run(loop.body, inside, guarded);
    safe.keepCommon(inside);
    if (balanced)
      hoistLeadingChecks(stmt);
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
  bool zeroOffTape;
  /// If not, the few checks are too far apart for the code between them to be worth following.
  bool isCheckedThroughout;
  /// A block keeps its address until it has been run.
  llvm::DenseSet<const Block*> withChecks;
  /// Too long for a guard, which each block around them would otherwise find out again.
  llvm::DenseSet<const Block*> tooLong;
  std::size_t statements = 0;
  EffectsCache effects{width};
};

} // namespace

void simplifyChecks(Program& program, Context& context) {
  Simplifier simplifier(program, context);
  if (!simplifier.findChecks(program.body))
    return;
  Safe safe;
  if (program.machine.tapeSize && !program.profiledLoops)
    safe = {0, static_cast<Offset>(*program.machine.tapeSize - 1)};
  simplifier.run(program.body, safe, false);
}

} // namespace bfaot::passes
