// A stretch of code as the final value of each cell, in terms of the cells at its start.
#pragma once

#include "passes/analysis/tallies.h"

#include <map>

namespace bfaot::passes {

class Summary {
public:
  explicit Summary(ir::Width width) : cellWidth(width) {}

  ir::Width width() const { return cellWidth; }
  /// Only the cells that may end with another value than they began with.
  const std::map<ir::Offset, ir::Expr>& changes() const { return changed; }
  bool changesAnyCellOf(const ir::Expr& expr) const;
  /// Whether any final value depends on what the cell held at the start.
  bool reads(ir::Offset offset) const;

  ir::Expr valueOf(ir::Offset offset) const;
  /// What the code adds to the cell.
  ir::Expr deltaOf(ir::Offset offset) const;
  /// The value that `expr` has after the code.
  ir::Expr after(const ir::Expr& expr) const;

  void set(ir::Offset offset, ir::Expr value);
  void leaveUnchanged(ir::Offset offset) { changed.erase(offset); }
  /// Extends the code by an assignment made with the pointer at `pointer`.
  void apply(const ir::Assign& assign, ir::Offset pointer = 0);
  /// The same for a tally, and for other code.
  void apply(const ir::Tally& tally, ir::Offset pointer = 0);
  void apply(const Summary& next);
  /// Passes every final value, and every tally, through `change`.
  void transform(llvm::function_ref<ir::Expr(const ir::Expr&)> change);

  /// Whether some value is too large to work with. Analyses give up when one is.
  bool unwieldy() const;
  ir::Assign toAssign() const;
  /// The tallies, and then the assignment.
  ir::Block toCode(ir::Span span) const;
  bool operator==(const Summary&) const = default;

  static Summary choose(const ir::Expr& condition, const Summary& ifNonZero, const Summary& ifZero);

  Tallies tallies;

private:
  ir::Width cellWidth;
  std::map<ir::Offset, ir::Expr> changed;
};

/// Succeeds for small code of only assignments, tallies, `if`s and moves, which ends where it
/// began.
std::optional<Summary> summarize(llvm::ArrayRef<ir::Stmt> code, ir::Width width);

} // namespace bfaot::passes
