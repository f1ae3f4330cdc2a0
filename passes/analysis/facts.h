// What is known about the cells around the pointer at one point of the program.
#pragma once

#include "ir/program.h"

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

  Fact givenNonZero() const;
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

/// Keeps a bounded number of cells, so that copying and merging take constant time.
class Facts {
public:
  /// The tape before the program starts.
  static Facts allZero();

  Fact at(ir::Offset offset) const;
  void set(ir::Offset offset, Fact fact);
  /// It learns the most from values that are simplified already.
  void apply(const ir::Assign& assign);
  void move(ir::Offset distance) { pointer += distance; }
  /// Keeps what also holds in `other`, each seen from its own pointer.
  void merge(const Facts& other);

  /// Puts in the cells whose values are known.
  ir::Expr simplify(const ir::Expr& expr) const;
  Fact about(const ir::Expr& expr) const;
  /// Adds what follows from the outcome of a test.
  void learn(const ir::Expr& condition, bool nonZero);

private:
  struct Entry {
    ir::Offset position;
    Fact fact;
  };

  Fact unlisted() const { return othersAreZero ? Fact::exactly(0) : Fact(); }
  void keepNearest(ir::Offset position);

  /// By ascending position.
  std::vector<Entry> entries;
  ir::Offset pointer = 0;
  bool othersAreZero = false;
};

} // namespace bfaot::passes
