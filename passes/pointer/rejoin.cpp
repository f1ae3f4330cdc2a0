// rejoin and short-scans: where the pointer splits up and meets again, the code becomes an
// `if`/`else` on fixed cells, and the loops around it become balanced. rejoin starts from a loop
// that steps onto a flag, as in `+<[>-]>[->+>]`; short-scans from a scan that stops within a few
// cells, as in `>>-<<[>]>+[->+]`.
//
// analysis/pointer/follow.h settles each test that it removes from values known modulo 2^bits,
// given that some scratch cells start as it guesses. A guard tests those at run time and keeps the
// plain code as its other arm; known-values removes the guards that it can prove.
#include "passes/analysis/pointer/follow.h"
#include "passes/rewriting.h"

namespace bfaot::passes {

using namespace ir;

namespace {

/// The flag is usually raised, and the pointer moved, within this many statements of the split.
constexpr std::size_t longestLead = 6;

using Trigger = bool (*)(const Stmt&);

/// As `[>-]`: a short loop, or what is left of one, that changes a cell and moves.
bool mayStepOntoFlag(const Stmt& stmt) {
  const Block* body = nullptr;
  if (const auto* loop = stmt.as<Loop>())
    body = &loop->body;
  else if (const auto* branch = stmt.as<If>())
    body = &branch->then;
  return body != nullptr && body->size() > 1 && body->back().is<Move>();
}

bool isScan(const Stmt& stmt) {
  return stmt.is<Scan>();
}

class Rejoiner {
public:
  Rejoiner(Trigger splits, Width width, Context& context)
      : splits(splits), width(width), context(context) {}

  /// The tests at the top of an arm of a dispatch run only to match, so they are not worth a copy.
  void run(Block& block, bool isArm = false) {
    // Most blocks stay as they are, so code is moved over only as far as the last replacement.
    Block result;
    Stmt* unmoved = block.data();
    for (llvm::MutableArrayRef<Stmt> rest = block; !rest.empty();) {
      std::optional<Straightened> found;
      if (const Stmt* split = isArm ? nullptr : splitNearStart(rest)) {
        const BudgetWatch watch(context, split->span);
        const auto light =
            rest.take_front(budgets::statementsStraightened.limit).take_while([](const Stmt& stmt) {
              return isLight(stmt);
            });
        found = straighten(light, width);
      }
      const std::size_t length = found ? found->length : 1;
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
  const Stmt* splitNearStart(llvm::ArrayRef<Stmt> code) const {
    const auto lead = code.take_front(longestLead).drop_while([](const Stmt& stmt) {
      return stmt.is<Assign>() || stmt.is<Move>() || stmt.is<Check>() || stmt.is<Tally>();
    });
    bool found = false;
    if (!lead.empty() && !hasFallback(lead.front()) && isLight(lead.front()))
      forEachStmt(lead.front(), [&](const Stmt& stmt) { found = found || splits(stmt); });
    return found ? &lead.front() : nullptr;
  }

  void replace(llvm::ArrayRef<Stmt> plain, Straightened fast, Block& result) {
    context.countRewrite();
    forEachStmt(plain, [&](const Stmt& stmt) {
      if (isScan(stmt))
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

  Trigger splits;
  Width width;
  Context& context;
};

} // namespace

void rejoinPointerPaths(Program& program, Context& context) {
  Rejoiner(mayStepOntoFlag, program.machine.width, context).run(program.body);
}

void branchOnShortScans(Program& program, Context& context) {
  Rejoiner(isScan, program.machine.width, context).run(program.body);
}

} // namespace bfaot::passes
