// Symbolic execution with one state for each place where the pointer may be. See paths.h.
#pragma once

#include "passes/analysis/paths.h"

namespace bfaot::passes {

struct Path {
  struct Decision {
    ir::Expr tested;
    bool nonZero;

    bool operator==(const Decision&) const = default;
  };

  /// 1 if the program takes this path from the start of the current statement, else 0.
  ir::Expr condition;
  Summary cells;
  ir::Offset pointer = 0;
  /// The tests on the way here.
  std::vector<Decision> decisions = {};
  /// The guesses that this path has made use of.
  std::set<ir::Offset> reliesOn = {};
};

using Paths = std::vector<Path>;

class PathFollower {
public:
  explicit PathFollower(ir::Width width) : width(width) {}

  /// Starts over with the guesses so far. Does nothing and returns no path once the work is spent.
  Paths start();
  /// Paths that cannot be followed are dropped. After a new guess all are, and wantsRestart().
  Paths follow(llvm::ArrayRef<ir::Stmt> code, Paths paths);
  bool wantsRestart() const { return guessedAnew; }

  GuardedSummary summaryOf(const Path& path) const;
  /// Whether a loop stopped on a cell that the code had set for it, and paths then met again. Loops
  /// that sweep over data do not, and guesses about them are mostly wrong.
  bool sawIfElse() const { return landedOnFlag && rejoined; }
  /// Whether a path was dropped that the program may well take.
  bool lostLikelyPath() const { return lostPath; }

private:
  void followStmt(const ir::Stmt& stmt, Path path, bool diverged, Paths& out);
  void followIf(const ir::If& branch, Path path, Paths& out);
  void followLoop(const ir::Loop& loop, Path path, bool diverged, Paths& out);
  void followTrips(const ir::Loop& loop, Path path, unsigned trips, Paths& out);
  void noteLanding(const Path& path, ir::Offset start, ir::Offset tested);
  Paths merge(Paths paths, bool wereApart);

  ir::Expr valueOf(const ir::Expr& expr, Path& path) const;
  bool guessZero(const ir::Expr& value);
  void guess(ir::Offset offset, ir::Value value);

  ir::Width width;
  std::map<ir::Offset, ir::Value> guesses;
  bool guessedAnew = false;
  bool landedOnFlag = false;
  bool rejoined = false;
  bool lostPath = false;
  int workLeft = 4000;
};

} // namespace bfaot::passes
