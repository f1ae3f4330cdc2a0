// One path through some code: where the pointer is, and what the cells hold.
//
// This is the state of the symbolic executor. A track may guess what a cell held at the start, or
// require a test to go one way. It states both, and is exact whenever they hold, so a bad guess
// costs speed only. Values are expressions modulo 2^bits, so this serves every width.
#pragma once

#include "ir/stretch.h"
#include "passes/analysis/summary.h"

namespace bfaot::passes {

/// Positions count from the pointer at the start, and a value is in terms of the cells there.
class Track {
public:
  explicit Track(ir::Width width) : cells(width), condition(ir::constant(width, 1)) {}

  /// The value here of an expression of the code.
  ir::Expr valueOf(const ir::Expr& expr) const;
  ir::Expr valueAt(ir::Offset offset) const { return valueOf(ir::cell(cells.width(), offset)); }
  /// Whether a value is not zero, if that is known.
  std::optional<bool> outcome(const ir::Expr& value) const;
  /// A value that was found before some guesses were made, with those put in.
  ir::Expr withGuesses(const ir::Expr& value) const;
  ir::Expr withDecisions(ir::Expr value) const;
  /// Whether the cell holds something else than it did at the start.
  bool hasChanged(ir::Offset position) const;
  /// The cells that have changed.
  Summary changes() const;
  /// 1 if the guesses and the condition hold and the checked cells are on the tape, else 0.
  ir::Expr guard() const;

  void apply(const ir::Assign& assign);
  void apply(const ir::Tally& tally);
  void apply(const Summary& code);
  /// Takes the arm of a fork on which the value is as given.
  void decide(const ir::Expr& value, bool nonZero);
  /// The same where the other arm is not followed.
  void require(const ir::Expr& value, bool nonZero);

  /// Takes the usual arm of a guard of the code.
  void passGuard(const ir::Expr& guard);
  /// Leaves out a check.
  void passCheck(ir::Offset offset) { checked = checked.with(pointer + offset); }

  void guess(ir::Offset position, ir::Value value);
  /// Guesses what makes the value zero. Returns whether there was such a guess.
  bool guessZero(const ir::Expr& value);
  /// Guesses that the cells of the value started as zero, as scratch cells do.
  void guessBlank(const ir::Expr& value);
  /// Takes over the guesses of another track. Returns false if they contradict these.
  bool shareGuesses(const Track& other);

  /// Starts an arm, whose condition holds only what that arm requires.
  Track fork(const ir::Expr& value, bool nonZero) const;
  /// Goes on from the ends of both arms, which are at one cell and have guessed nothing more.
  void join(const ir::Expr& value, const Track& taken, const Track& skipped, Summary both);
  /// Goes on from the end of the only arm that is followed.
  void continueFrom(Track arm, const ir::Expr& value, bool nonZero);

  ir::Offset pointer = 0;
  /// Lists a guessed cell as changed even if it still holds its guess. Has the tallies too.
  Summary cells;
  std::map<ir::Offset, ir::Value> guesses;
  /// 0 or 1.
  ir::Expr condition;
  /// Holds the cells whose checks have been left out. It must be on the tape.
  ir::Stretch checked;
  /// The values that the code has named, the innermost last.
  llvm::SmallVector<std::pair<ir::Name, ir::Expr>, 0> named;

private:
  struct Decision {
    ir::Expr tested;
    bool nonZero;
  };

  std::vector<Decision> decisions;
};

/// The cells that are on the tape whenever the condition holds.
llvm::SmallVector<ir::Offset> cellsInside(const ir::Expr& condition);

/// Whether the value is zero if all its cells started as zero. If not, the code has raised it.
bool vanishesOnBlankTape(const ir::Expr& value);

} // namespace bfaot::passes
