// rejoin: where the pointer splits up and meets again, the code becomes an `if`/`else` on fixed
// cells, and the loops around it become balanced. The split is a loop that steps onto a flag, as in
// `+<[>-]>[->+>]`, or a scan that stops within a few cells, as in `>>-<<[>]>+[->+]`.
//
// analysis/executor.h settles each test that it removes from values known modulo 2^bits, given that
// some scratch cells start as it guesses. A guard tests those at run time and keeps the plain code
// as its other arm; known-values and invariants remove the guards that they can prove.
#include "ir/substitute.h"
#include "passes/analysis/executor.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// The start of some code, rewritten as `if`/`else` on fixed cells.
struct Straightened {
  /// What must hold at the start for `code` to be right.
  Expr guard;
  /// Moves by the same distance on every path.
  Block code;
  /// How many statements it stands for.
  std::size_t length;
};

/// The longest start of `code` that can be straightened and ends with a meeting of arms.
std::optional<Straightened> straighten(llvm::ArrayRef<Stmt> code, Track start) {
  Executor executor(start.cells.width(), Executor::Aim::Code);
  Path path{std::move(start)};
  std::optional<Straightened> longest;
  std::size_t codeLength = 0;
  std::size_t done = 0;
  while (done < std::min(code.size(),
                         (longest ? longest->length : 0) + (2 * budgets::statementsApart.limit))) {
    const std::size_t gainsBefore = executor.gains;
    const std::size_t taken = executor.step(code.drop_front(done), path, {});
    const Track& track = path.track;
    // A guard comes before the code, so it cannot speak of what the code computes or reads.
    if (taken == 0 || track.condition.is(0) || contains(track.condition, Op::Local) ||
        budgets::cellsGuessed.isPassedBy(track.guesses.size()))
      break;
    done += taken;
    if (executor.gains != gainsBefore) {
      longest = {track.guard(), {}, done};
      codeLength = path.code.size();
    }
  }
  if (longest) {
    path.code.resize(codeLength);
    longest->code = std::move(path.code);
  }
  return longest;
}

/// A scan that has stopped at a marker leaves a flag raised, which must not be guessed blank.
Track trackAfter(const Stmt& stmt, Width width) {
  Track track(width);
  if (const auto* scan = stmt.as<Scan>(); scan != nullptr && scan->target != 0)
    track.guess(scan->offset, scan->target);
  return track;
}

/// As `[>-]`: a short loop, or what is left of one, that changes a cell and moves.
bool mayStepOntoFlag(const Stmt& stmt) {
  const Block* body = nullptr;
  if (const auto* loop = stmt.as<Loop>())
    body = &loop->body;
  else if (const auto* branch = stmt.as<If>())
    body = &branch->then;
  return body != nullptr && body->size() > 1 && body->back().is<Move>();
}

class Rejoiner {
public:
  Rejoiner(Width width, Context& context) : width(width), context(context) {}

  /// The tests at the top of an arm of a dispatch run only to match, so they are not worth a copy.
  void run(Block& block, bool isArm = false) {
    // Most blocks stay as they are, so code is moved over only as far as the last replacement.
    Block result;
    Stmt* unmoved = block.data();
    Track start(width);
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      std::optional<Straightened> found;
      if (const Stmt* split = isArm ? nullptr : splitNearStart(rest)) {
        const BudgetWatch watch(context, split->span);
        const auto light =
            rest.take_front(budgets::statementsStraightened.limit).take_while([](const Stmt& stmt) {
              return isLight(stmt);
            });
        found = straighten(light, start);
      }
      const std::size_t length = found ? found->length : 1;
      start = trackAfter(rest[length - 1], width);
      if (found) {
        std::move(unmoved, rest.data(), std::back_inserter(result));
        unmoved = rest.data() + length;
        replace(rest.take_front(length), std::move(*found), result);
      } else {
        forEachUsualBlock(rest.front(),
                          [&](Block& inner) { run(inner, rest.front().is<Dispatch>()); });
      }
      rest = rest.drop_front(length);
    }
    if (unmoved == block.data())
      return;
    std::move(unmoved, block.data() + block.size(), std::back_inserter(result));
    block = std::move(result);
  }

private:
  static const Stmt* splitNearStart(llvm::ArrayRef<Stmt> code) {
    const auto lead = code.take_front(budgets::statementsBeforeFork).drop_while(onlyAssigns);
    bool found = false;
    if (!lead.empty() && !hasFallback(lead.front()) && isLight(lead.front()))
      forEachStmt(lead.front(), [&](const Stmt& stmt) {
        found = found || stmt.is<Scan>() || mayStepOntoFlag(stmt);
      });
    return found ? &lead.front() : nullptr;
  }

  void replace(llvm::ArrayRef<Stmt> plain, Straightened fast, Block& result) {
    context.countRewrite();
    forEachStmt(plain, [&](const Stmt& stmt) {
      if (stmt.is<Scan>())
        context.loopBecame(stmt.span, "a branch: the scan stops within a few cells");
      else if (mayStepOntoFlag(stmt))
        context.loopBecame(stmt.span,
                           "an if/else: its pointer paths rejoin, so it works on fixed cells");
    });
    if (fast.guard.is(1))
      append(result, std::move(fast.code));
    else
      result.push_back(guardedStmt(fast.guard, std::move(fast.code), plain.vec(),
                                   join(plain.front().span, plain.back().span)));
  }

  Width width;
  Context& context;
};

} // namespace

void rejoinPointerPaths(Program& program, Context& context) {
  Rejoiner(program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
