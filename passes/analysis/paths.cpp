#include "passes/analysis/paths.h"

#include "ir/substitute.h"
#include "ir/terms.h"
#include "passes/analysis/path_follower.h"

#include <algorithm>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Paths that have not met after this many statements are not going to.
constexpr std::size_t longestSplit = 12;
constexpr std::uint32_t largestGuard = 40;
constexpr std::size_t mostCellsRejoined = 12;

/// A flag that the code raises and that ends as zero if it starts so is scratch too, and assuming
/// that makes both the guard and the values simpler.
GuardedSummary withScratchAssumed(GuardedSummary summary) {
  const Width width = summary.cells.width();
  std::set<Offset> candidates;
  forEachNode(summary.condition, [&](const Expr& node) {
    if (node.op() == Op::IsZero)
      if (const auto [base, raise] = splitConstant(node.operand(0));
          base.op() == Op::Cell && raise != 0)
        candidates.insert(base.offset());
  });
  for (const Offset offset : candidates) {
    const auto blanked = [&](const Expr& expr) {
      return replace(expr, cell(width, offset), constant(width, 0));
    };
    if (!blanked(summary.condition).is(1) || !blanked(summary.cells.valueOf(offset)).is(0))
      continue;
    summary.assumed[offset] = 0;
    summary.condition = constant(width, 1);
    summary.cells.transform(blanked);
    summary.cells.leaveUnchanged(offset);
    break;
  }
  return summary;
}

} // namespace

Expr GuardedSummary::assumptionsHold() const {
  Expr all = constant(cells.width(), 1);
  for (const auto& [offset, value] : assumed)
    all = all * isZero(cell(cells.width(), offset) - value);
  return all;
}

std::optional<GuardedSummary> followTrip(const Loop& loop, Width width) {
  PathFollower follower(width);
  Paths paths;
  do
    paths = follower.follow(loop.body, follower.start());
  while (follower.wantsRestart());

  const auto balanced = std::ranges::find(paths, 0, &Path::pointer);
  return balanced == paths.end() ? std::nullopt : std::optional(follower.summaryOf(*balanced));
}

std::optional<Rejoining> followUntilRejoined(llvm::ArrayRef<Stmt> code, Width width) {
  PathFollower follower(width);
  // An earlier attempt stays true when later guesses lead nowhere.
  std::optional<Rejoining> longest;
  do {
    Paths paths = follower.start();
    std::size_t lastMet = 0;
    for (std::size_t done = 1; done <= std::min(code.size(), lastMet + longestSplit); ++done) {
      paths = follower.follow(code[done - 1], std::move(paths));
      if (paths.empty() || follower.lostLikelyPath() ||
          paths.front().cells.changes().size() > mostCellsRejoined)
        break;
      if (paths.front().condition.size() > largestGuard)
        break;
      if (!follower.sawIfElse() || paths.size() > 1)
        continue;
      lastMet = done;
      if (!longest || done >= longest->statements)
        longest = {withScratchAssumed(follower.summaryOf(paths.front())), done};
    }
  } while (follower.wantsRestart());
  return longest;
}

} // namespace bfaot::passes
