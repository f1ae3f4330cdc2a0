#include "passes/analysis/paths.h"

#include "passes/analysis/path_follower.h"

#include <algorithm>

namespace bfaot::passes {

using namespace ir;

namespace {

/// Paths that have not met after this many statements are not going to.
constexpr std::size_t longestSplit = 12;
constexpr std::size_t mostCellsRejoined = 12;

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
      if (paths.empty() || paths.front().cells.changes().size() > mostCellsRejoined)
        break;
      if (!follower.sawIfElse() || paths.size() > 1)
        continue;
      if (!paths.front().condition.is(1))
        break;
      lastMet = done;
      if (!longest || done >= longest->statements)
        longest = {follower.summaryOf(paths.front()), done};
    }
  } while (follower.wantsRestart());
  return longest;
}

} // namespace bfaot::passes
