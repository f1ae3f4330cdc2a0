// What holds on every tape that can occur at one point. Offsets count from the pointer.
#pragma once

#include "compiler/prove/term.h"
#include "ir/program.h"

#include <map>

namespace bfaot::prove {

/// A set of values: all, all but zero, or at most two.
struct Fact {
  enum class Kind : std::uint8_t { Any, NonZero, OneOf };

  static Fact exactly(Value value) { return {Kind::OneOf, value, value}; }
  static Fact nonZero() { return {Kind::NonZero}; }

  std::optional<Value> constant() const {
    return kind == Kind::OneOf && low == high ? std::optional(low) : std::nullopt;
  }
  bool allows(Value value) const {
    return kind == Kind::OneOf ? value == low || value == high : kind == Kind::Any || value != 0;
  }
  Value example() const { return kind == Kind::OneOf ? high : 1; }
  Value largest(ir::Width width) const { return kind == Kind::OneOf ? high : width.max(); }
  Fact joined(const Fact& other) const;
  bool operator==(const Fact&) const = default;

  Kind kind = Kind::Any;
  Value low = 0;
  Value high = 0;
};

class Facts {
public:
  struct Named {
    Fact fact;
    /// In terms of other names.
    std::optional<Term> definition = std::nullopt;

    bool operator==(const Named&) const = default;
  };

  /// Nothing is known. With `zeroOffTape`, a cell that is not zero is on the tape.
  explicit Facts(bool zeroOffTape) : zeroOffTape(zeroOffTape) {}
  /// As a program starts.
  Facts blank(const ir::Machine& machine) const;
  Facts nothing() const { return Facts(zeroOffTape); }
  /// Of a point that no run reaches.
  Facts unreachable() const;

  bool isReachable() const { return reachable; }
  bool isZeroOffTape() const { return zeroOffTape; }
  Fact at(Offset offset) const;
  bool areZero(Lane offsets) const;
  void set(Offset offset, Fact fact);
  /// One of these cells gets such a value.
  void setOneOf(Lane offsets, Fact fact);
  void forgetName(Offset name);
  /// By one of these distances.
  void move(Lane distance);
  /// Keeps what also holds in `other`. Returns whether that is less. What is lost at one offset is
  /// given up wherever further moves by `drift` would bring it, so that moving loops settle.
  bool join(const Facts& other, Lane drift = 0);
  void forgetCells();
  void forgetEnds() { firstCell = lastCell = Lane::all(); }
  /// Forgets the ends of the tape about which `earlier` knew more, so that loops settle.
  void forgetRecedingEnds(const Facts& earlier);

  /// Puts in what is known.
  Term simplify(Term term) const;
  Fact about(Term term) const { return aboutSimplified(simplify(term), mostCases); }
  void assume(Term term, bool nonZero);

  std::map<Offset, Named> names;

private:
  struct Entry {
    Offset position;
    Fact fact;
  };

  static constexpr unsigned mostCases = 6;

  Fact aboutSimplified(Term term, unsigned cases) const;
  Fact about(const Atom& atom) const;
  void learn(Setting setting, bool isEqual);
  void learnOnTape(Symbol side, Offset offset);
  bool isDirty(Lane positions) const;
  void makeDirty(Lane positions);
  void dropEntries();

  /// By ascending position, which is the offset plus `pointer`.
  std::vector<Entry> entries;
  /// A cell that has no entry is zero unless it is in one of these.
  llvm::SmallVector<Lane, 1> dirty = {Lane::all()};
  Offset pointer = 0;
  /// The offsets at which the tape may begin and end.
  Lane firstCell = Lane::all();
  Lane lastCell = Lane::all();
  bool reachable = true;
  bool zeroOffTape;
};

} // namespace bfaot::prove
