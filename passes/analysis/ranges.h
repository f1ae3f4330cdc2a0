// The least and the greatest value of every cell of a small tape.
//
// Values are read as signed, so that a flag of -1 is near 0. A range that could wrap at the cell
// width is unknown, so each holds at every width.
#pragma once

#include "ir/program.h"

#include <map>

namespace bfaot::passes {

struct Range {
  std::int16_t low = 0;
  std::int16_t high = 0;

  static Range unknown() { return {INT16_MIN, INT16_MAX}; }
  static Range between(std::int64_t low, std::int64_t high, ir::Width width);
  static Range of(ir::Value value, ir::Width width) {
    return between(width.toSigned(value), width.toSigned(value), width);
  }

  bool isConstant() const { return low == high; }
  bool mayBeZero() const { return low <= 0 && high >= 0; }
  bool mayBeNonZero() const { return low != 0 || high != 0; }
  std::size_t count() const { return static_cast<std::size_t>(high - low) + 1; }
  Range joined(Range other) const { return {std::min(low, other.low), std::max(high, other.high)}; }
  bool operator==(const Range&) const = default;
};

/// Starts blank. Offsets are positions on the tape, and those beyond its budget are unknown.
class RangeTape {
public:
  explicit RangeTape(ir::Width width) : width(width) {}

  static bool holds(ir::Offset position);
  Range at(ir::Offset position) const;
  void set(ir::Offset position, Range range);
  Range rangeOf(const ir::Expr& value) const;
  /// Puts in the cells that are constants.
  ir::Expr simplify(const ir::Expr& value) const;
  /// Adds what follows from the outcome of a test.
  void learn(const ir::Expr& test, bool nonZero);
  /// Returns whether any range has grown. When widening, all but a bit then becomes unknown.
  bool merge(const RangeTape& other, bool widens = false);

private:
  ir::Width width;
  std::vector<Range> cells;
};

/// What code on fixed cells does, found by running it on every combination of its inputs. This
/// sees how cells depend on one another, as the sum and the carry of an adder do.
struct Outcomes {
  std::map<ir::Offset, Range> stored;
  /// For the cells that it only adds to.
  std::map<ir::Offset, Range> added;
  /// The same as the code, with no branch, if its inputs are a few bits.
  std::optional<ir::Assign> table;
};

/// For assignments, `if`s and loops that do not move. It may be asked about the same code often.
class Enumerator {
public:
  explicit Enumerator(ir::Width width) : width(width) {}

  /// Offsets are from `pointer`. Null if there are too many combinations, or a run is too long.
  const Outcomes* outcomesOf(llvm::ArrayRef<ir::Stmt> code, const RangeTape& tape,
                             ir::Offset pointer);

  std::size_t runsMade = 0;

private:
  struct Known {
    /// Each cell, and whether it is only added to.
    std::map<ir::Offset, bool> cells;
    std::map<std::vector<std::int16_t>, std::optional<Outcomes>> byInputs;
  };

  ir::Width width;
  std::map<std::pair<const ir::Stmt*, std::size_t>, Known> known;
};

} // namespace bfaot::passes
