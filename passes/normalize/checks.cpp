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

/// Larger loops are not copied to get a version without checks.
constexpr std::size_t heaviestCopiedLoop = 2000;

/// The checks that `safe` does not cover, for a trip that moves at most at its end.
std::optional<Stretch> uncoveredChecks(llvm::ArrayRef<Stmt> trip, Stretch safe) {
  Stretch checked;
  bool moves = false;
  forEachStmt(trip.drop_back(!trip.empty() && trip.back().is<Move>() ? 1 : 0),
              [&](const Stmt& stmt) {
                moves = moves || stmt.is<Move>();
                if (stmt.is<Check>() && !safe.contains(stmt.as<Check>()->offset))
                  checked = checked.with(stmt.as<Check>()->offset);
              });
  return moves || checked.empty() ? std::nullopt : std::optional(checked);
}

class Simplifier {
public:
  Simplifier(const Program& program, Context& context)
      : width(program.machine.width), context(context), mayCopy(!program.profiledLoops),
        zeroOffTape(mayCopy && program.machine.tapeSize) {}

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
    std::visit(
        Overloaded{
            [&](Move& move) { safe = safe.from(move.distance); },
            [&](Loop&) { passLoop(stmt, safe, inFallback); },
            [&](If& branch) {
              Stretch taken = safe;
              run(branch.then, taken, inFallback);
              run(branch.otherwise, safe, inFallback || branch.guarded);
              safe = {std::max(safe.low, taken.low), std::min(safe.high, taken.high)};
            },
            [&](OneOf<Let, Survey, Place> auto& naming) { run(naming.body, safe, inFallback); },
            [&](OneOf<Scan, Repeat, Goto, Dispatch> auto&) {
              forEachBlock(stmt, [&](Block& inner) { run(inner, safe = {}, inFallback); });
              safe = {};
            },
            [](OneOf<Assign, Read, Write, Print, Jump, Data, Check, Dump, Tally, Heat> auto&) {},
        },
        stmt.node);
  }

  /// One guard before a balanced loop, or before each trip of a moving one, stands for its checks.
  void passLoop(Stmt& stmt, Stretch& safe, bool inFallback) {
    Loop& loop = *stmt.as<Loop>();
    const Span span = stmt.span;
    const Effects& trip = effects.of(loop.body);
    const bool balanced = trip.balanced();
    if (!balanced)
      safe = {};
    // With a tape size, cells off the tape are zero, so a cell that lets a trip start is on it.
    Stretch inside = zeroOffTape ? safe.with(loop.offset) : safe;
    std::optional<Stretch> needed;
    if (trip.fixed && mayCopy && !inFallback && (balanced || !isScanLike(loop.body)) &&
        weight(loop.body, heaviestCopiedLoop) <= heaviestCopiedLoop)
      needed = uncoveredChecks(loop.body, balanced ? safe : inside);
    Block unchecked = needed ? withoutChecks(balanced ? Block{stmt} : loop.body) : Block();

    run(loop.body, inside, inFallback || needed);
    if (balanced)
      hoistLeadingChecks(stmt);
    if (!needed)
      return;
    context.countRewrite();
    const Expr guard = needed->isInside(width);
    if (balanced)
      stmt = guardedStmt(guard, std::move(unchecked), blockOf(std::move(stmt)), span);
    else
      loop.body = blockOf(guardedStmt(guard, std::move(unchecked), std::move(loop.body), span));
  }

  /// A guard would be no cheaper than the one check, and would hide the loop from scan-loops.
  static bool isScanLike(const Block& trip) {
    std::size_t checks = 0;
    forEachStmt(trip, [&](const Stmt& stmt) { checks += stmt.is<Check>() ? 1 : 0; });
    return checks == 1;
  }

  static Block withoutChecks(Block copy) {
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
