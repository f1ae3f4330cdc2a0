// rejoin: where the pointer splits up and meets again, as in `+<[>-]>[->+>]`, both paths become one
// choice between values of fixed cells.
//
// analysis/paths.h follows every path exactly, in arithmetic modulo 2^bits, given that some scratch
// cells hold what it guessed. A guard tests those at run time and keeps the plain code as its other
// arm; known-values removes the guards that it can prove. If a whole trip rejoins and leaves the
// scratch cells as they were, one guard serves the loop, which is then balanced.
#include "passes/analysis/paths.h"
#include "passes/rewriting.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::passes {

using namespace ir;

namespace {

/// The mark of the idiom: a short loop that steps onto a flag. A plain scan seldom stops after one
/// trip, so a guard that assumes it does would fail.
bool stepsOntoFlag(const Stmt& stmt) {
  const Block* body = nullptr;
  if (const auto* loop = stmt.as<Loop>())
    body = &loop->body;
  else if (const auto* branch = stmt.as<If>(); branch != nullptr && branch->otherwise.empty())
    body = &branch->then;
  return body != nullptr && body->size() == 2 && body->front().is<Assign>() &&
         body->back().is<Move>();
}

/// A short loop or `if` around the idiom may become part of the same choice.
bool holdsIdiom(const Stmt& stmt) {
  constexpr std::size_t heaviestWrapper = 30;
  bool found = false;
  if (weight(stmt, heaviestWrapper) <= heaviestWrapper)
    forEachStmt(stmt, [&](const Stmt& inner) { found = found || stepsOntoFlag(inner); });
  return found;
}

Block straightCode(const GuardedSummary& summary, Span span) {
  Block code;
  if (!summary.cells.changes().empty())
    code.push_back({summary.cells.toAssign(), span});
  if (summary.shift != 0)
    code.push_back({Move{summary.shift}, span});
  return code;
}

class Rejoiner {
public:
  Rejoiner(Width width, Context& context) : width(width), context(context) {}

  /// Code outside loops runs once, and is not worth a second copy.
  void run(Block& block, bool inLoop) {
    Block result;
    result.reserve(block.size());
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      if (const std::optional<Rejoining> found = inLoop ? rejoiningAt(rest) : std::nullopt) {
        const llvm::ArrayRef<Stmt> plain = rest.take_front(found->statements);
        const Span span = join(plain.front().span, plain.back().span);
        report(plain);
        result.push_back(guardedStmt(found->summary.assumptionsHold() * found->summary.condition,
                                     straightCode(found->summary, span), plain.vec(), span));
        rest = rest.drop_front(found->statements);
      } else {
        runInside(rest.front(), inLoop);
        result.push_back(std::move(rest.front()));
        rest = rest.drop_front();
      }
    }
    block = std::move(result);
  }

private:
  void runInside(Stmt& stmt, bool inLoop) {
    if (auto* branch = stmt.as<If>(); branch != nullptr && branch->guarded)
      run(branch->then, inLoop);
    else if (!stmt.is<Loop>() || !rejoinWholeLoop(stmt))
      forEachBlock(stmt, [&](Block& inner) { run(inner, inLoop || stmt.is<Loop>()); });
  }

  /// The flag is usually raised, and the pointer moved, just before the loop.
  std::optional<Rejoining> rejoiningAt(llvm::ArrayRef<Stmt> code) const {
    const auto lead = code.take_front(4).drop_while(
        [](const Stmt& stmt) { return stmt.is<Assign>() || stmt.is<Move>(); });
    if (lead.empty() || !holdsIdiom(lead.front()))
      return std::nullopt;
    return followUntilRejoined(code, width);
  }

  bool rejoinWholeLoop(Stmt& stmt) {
    const Loop& loop = *stmt.as<Loop>();
    if (llvm::none_of(loop.body, stepsOntoFlag))
      return false;
    const std::optional<GuardedSummary> trip = followTrip(loop, width);
    if (!trip || !trip->isIfElse || !trip->condition.is(1))
      return false;
    for (const auto& [offset, value] : trip->assumed)
      if (trip->cells.changes().contains(offset) && !isFlag(*trip, loop, offset))
        return false;
    report(loop.body);
    const Span span = stmt.span;
    Block balanced = blockOf(Stmt{Loop{loop.offset, straightCode(*trip, span)}, span});
    stmt =
        guardedStmt(trip->assumptionsHold(), std::move(balanced), blockOf(std::move(stmt)), span);
    return true;
  }

  /// The tested cell may also end a trip as zero, since no trip follows then.
  static bool isFlag(const GuardedSummary& trip, const Loop& loop, Offset offset) {
    const Expr value = trip.cells.valueOf(offset);
    return offset == loop.offset && value == isNonZero(value) * trip.assumed.at(offset);
  }

  void report(llvm::ArrayRef<Stmt> plain) {
    context.countRewrite();
    forEachStmt(plain, [&](const Stmt& stmt) {
      if (stmt.is<Loop>() || stmt.is<Scan>())
        context.loopBecame(stmt.span, "part of an if/else on fixed cells");
    });
  }

  Width width;
  Context& context;
};

} // namespace

void rejoinPointerPaths(Program& program, Context& context) {
  Rejoiner(program.machine.width, context).run(program.body, false);
}

} // namespace bfaot::passes
