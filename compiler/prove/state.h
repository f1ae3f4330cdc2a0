// Facts about a tape on which the pointer may have gone any distance, and about named places on it.
//
// A move by an unknown distance blurs what is seen from the pointer. So each place keeps the facts
// as they are seen from it, and a lane of distances to the pointer and to each other place.
#pragma once

#include "compiler/prove/facts.h"
#include "compiler/prove/step.h"

#include <set>

namespace bfaot::prove {

class State {
public:
  explicit State(Facts facts) : facts(std::move(facts)) {}

  void move(Lane distance);
  void store(Offset offset, Fact fact);
  void bind(llvm::ArrayRef<Name> names, llvm::ArrayRef<Term> values);
  void pin(Name name, Offset offset);
  void unbind(Name name);
  void goTo(Name name, Offset offset);
  bool isAt(Name name) const { return places.contains(name) && between(name, here) == 0; }

  /// Moves past the cells that the scan is known to pass. Returns whether it stops there.
  bool skip(const Scan& scan);
  /// Takes all the trips of a scan.
  void scan(const Step& loop);
  /// Before a loop that moves: the cells that it tests will be a run, if each trip extends that.
  void startRun(const Scan& scan);

  /// As for Facts.
  bool join(State other, Lane drift = 0);
  void forget();

  /// As seen from the pointer.
  Facts facts;
  /// How far the pointer has come in this trip of a loop. It steers guesses only.
  Lane moved = 0;

private:
  /// The name of the pointer, which is above all others.
  static constexpr Name here = INT64_MAX;

  struct Place {
    /// They need not hold of the cells in `stored`.
    Facts facts;
    Lane moved;
  };

  struct Address {
    Name place;
    Offset offset = 0;
  };

  /// None of the cells from `first` on holds the target, up to but not including `end`. That is a
  /// number of strides ahead, possibly none.
  struct Run {
    Address first;
    Address end;
    Offset stride;
    Value target;
  };

  Lane between(Name from, Name to) const;
  Lane between(Address from, Address to) const {
    return between(from.place, to.place) + (to.offset - from.offset);
  }
  /// Puts the name at that address, as seen from each other place.
  void locate(Name name, Address address);
  void shiftPointer(Lane distance);
  bool rename(Address& address, Name without) const;
  void renameRuns(Name without);
  void updatePlaces();
  void leave();
  void goTo(Address address);
  bool implies(const Run& run) const;

  std::map<Name, Place> places;
  /// From the lower name to the higher.
  std::map<std::pair<Name, Name>, Lane> distances;
  /// The places hear of stores only when the pointer leaves, so that a scratch cell which is used
  /// and restored spoils no lane.
  std::set<Offset> stored;
  std::vector<Run> runs;
  /// Named values in terms of the cells, until the next store or move.
  std::map<Name, Term> loaded;
};

} // namespace bfaot::prove
