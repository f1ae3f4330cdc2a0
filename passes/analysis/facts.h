// What is known about the tape, seen from the pointer, at one point of the program.
#pragma once

#include "ir/program.h"
#include "passes/analysis/lanes.h"

#include <vector>

namespace bfaot::passes {

/// What is known about one value. Two candidates are enough to follow a flag.
class Fact {
public:
  Fact() = default;
  static Fact exactly(ir::Value value) { return oneOf(value, value); }
  static Fact oneOf(ir::Value a, ir::Value b);
  static Fact nonZero();

  bool isUnknown() const { return kind == Kind::Unknown; }
  std::optional<ir::Value> constant() const;
  bool isZero() const { return constant() == 0; }
  bool isNonZero() const { return kind == Kind::NonZero || (kind == Kind::OneOf && low != 0); }

  bool allows(ir::Value value) const { return merged(exactly(value)) == *this; }
  /// The smaller, if it is one of two.
  std::optional<ir::Value> lowest() const {
    return kind == Kind::OneOf ? std::optional(low) : std::nullopt;
  }

  /// Given that it is not this value.
  Fact without(ir::Value value) const;
  /// The fact about `value * factor + addend`.
  Fact scaled(ir::Width width, ir::Value factor, ir::Value addend) const;
  /// What holds if this one does or the other.
  Fact merged(const Fact& other) const;
  bool operator==(const Fact&) const = default;

private:
  enum class Kind : std::uint8_t { Unknown, NonZero, OneOf };

  Kind kind = Kind::Unknown;
  ir::Value low = 0;
  ir::Value high = 0;
};

/// Lists a bounded number of cells, so that copying and merging take constant time. Of the others
/// it knows the lanes outside which they are zero.
class Facts {
public:
  /// The tape before the program starts.
  static Facts allZero();

  Fact at(ir::Offset offset) const;
  /// What holds for each of the cells.
  Fact at(const Offsets& cells) const;
  bool knowsLanes() const { return !others.isAll(); }
  /// The cells that may not be zero.
  Lanes support() const;
  void forEachListed(llvm::function_ref<void(ir::Offset, const Fact&)> visit) const;

  void set(ir::Offset offset, Fact fact);
  /// For a store of such a value that may reach any of the cells, or none.
  void weaken(const Lanes& cells, const Fact& stored);
  void move(ir::Offset distance) { pointer += distance; }
  /// For a move by any one of the distances.
  void move(const Offsets& distances);
  /// Keeps what also holds in `other`, each seen from its own pointer. Returns whether that is
  /// less.
  bool merge(const Facts& other);
  /// The same for a loop that moves by `drift`, and would list ever more cells that it has left
  /// behind. Those outside `kept` become lanes.
  bool widen(const Facts& other, const Offsets& drift, ir::Stretch kept);

  /// Puts in the cells whose values are known.
  ir::Expr simplify(const ir::Expr& expr) const;
  Fact about(const ir::Expr& expr) const;
  /// Adds what follows from the outcome of a test.
  void learn(const ir::Expr& condition, bool nonZero);

  /// The sum of the fixed moves so far. Positions are offsets plus this.
  ir::Offset pointer = 0;

private:
  struct Entry {
    ir::Offset position;
    Fact fact;
  };

  Fact unlisted(ir::Offset position) const {
    return others.isAll() || others.contains(position) ? Fact() : Fact::exactly(0);
  }
  void keepNearest(ir::Offset position);

  /// By ascending position.
  std::vector<Entry> entries;
  /// The positions at which a cell that is not listed may be anything but zero.
  Lanes others = Lanes::all();
};

} // namespace bfaot::passes
