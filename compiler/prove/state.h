// Facts about a tape on which the pointer may have gone any distance, and about named places on it.
//
// An address is a base and an offset. A move by an unknown distance makes a new base, and each base
// has the facts as they are seen from it. While no place is named, only the pointer's base is kept.
#pragma once

#include "compiler/prove/facts.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

class State {
public:
  explicit State(Facts facts) : bases{{std::move(facts)}} {}

  /// As seen from the pointer.
  const Facts& facts() const { return bases[pointer.base].facts; }
  Facts& facts() { return bases[pointer.base].facts; }

  void move(Lane distance);
  void store(Offset offset, Fact fact);
  void bind(Name name, Fact fact);
  void pin(Name name, Offset offset);
  void unbind(Name name);
  void goTo(Name name, Offset offset);
  bool isAt(Name name) const;

  /// Moves past the cells that the scan is known to pass. Returns whether it stops there.
  bool skip(const Scan& scan);
  /// Takes all the trips of a scan.
  void scan(const Step& loop);
  /// Before a loop that moves: the cells that it tests will be a run, if `join` can extend that.
  void startRun(const Scan& scan);

  /// As for Facts.
  bool join(State other, Lane drift = 0);
  void forget();

  /// How far the pointer has come in this trip of a loop. It steers guesses only.
  Lane moved = 0;

private:
  struct Address {
    std::size_t base;
    Offset offset;

    bool operator==(const Address&) const = default;
  };

  /// None of the cells from `first` on holds the target, up to but not including the one at `end`
  /// of the run's own base. That is a number of strides ahead, possibly none.
  struct Run {
    Address first;
    Offset end;
    Offset stride;
    Value target;

    bool operator==(const Run&) const = default;
  };

  struct Base {
    /// From offset 0, but for the base of the pointer.
    Facts facts;
    /// An earlier one, and where this one is as seen from that.
    std::size_t parent = 0;
    Lane origin = 0;
    std::optional<Run> run = std::nullopt;
  };

  Lane distance(std::size_t from, std::size_t to) const;
  void goTo(Address address);
  void rebase(std::size_t index, std::size_t parent);
  void branch(Lane distance);
  void dropUnnamed();

  llvm::SmallVector<Base, 1> bases;
  Address pointer = {0, 0};
  /// A name that is hidden by another stands 2^34 lower for each of those.
  std::vector<std::pair<Name, Address>> places;
};

} // namespace bfaot::prove
