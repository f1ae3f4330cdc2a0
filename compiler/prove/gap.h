// Any number of records that a moving loop has passed, and what a loop does that crosses them.
#pragma once

#include "compiler/prove/footprint.h"
#include "compiler/prove/run.h"

#include <set>

namespace bfaot::prove {

/// Its positions are those of `2 * half()` records. The ones around the middle stand for the same
/// after `index` records, where the others really lie after `length`.
struct Gap {
  Offset half() const { return (Offset{1} << 54) / std::abs(stride); }
  Offset middle() const { return first + (half() * stride); }
  Lane cells() const;
  /// The test so many strides from the middle, with another index.
  Term testAt(Offset strides, Term trips) const;

  Offset first;
  Offset stride;
  Term index;
  Term length;
  /// The test of the loop that made it, in the middle. It holds for each index from 0 to `length +
  /// extraTrips`, but not including that.
  Term test;
  Offset extraTrips;
  bool isEndless = false;
};

/// What all runs on one path know of the tape at the start.
struct Case : Path {
  const Gap* gapAt(Lane positions) const;
  /// Returns false for a position in a gap.
  bool use(Lane positions);
  /// For a claim about the middle of the gap, with an index from `from` up to `length + to`, but
  /// not including that.
  Case inMiddleOf(const Gap& gap, Offset from, Offset to) const;

  std::vector<Gap> gaps = {};
  Lane used = 0;
};

/// The first and the last offset that a trip uses, in the order in which it comes to them.
std::pair<Offset, Offset> windowOf(const Footprint& trip);

/// All the trips of a loop in which it may use a cell of the gap, and a few more.
///
/// The invariant: the cells that it carries and its variables gain the same on each trip, and each
/// cell that it leaves behind is the same function of the cells that were around it.
class Crossing {
public:
  /// The run is at the loop, which makes `extraTrips` more trips than the gap has records.
  Crossing(const Run& start, const Footprint& trip, const Gap& gap, Offset extraTrips);

  /// Unless the loop makes the gap, also that its test holds. Sets `test` to that in the middle.
  bool prove(Case& at, bool makesGap, Futures& futures);
  /// After that: the run at the test that follows those trips.
  Run finish(Term length) const;

  std::optional<Term> test;

private:
  std::vector<Term> carriedBy(const Run& run, Offset strides) const;
  Run after(Offset strides, Term trips) const;
  bool proveTrip(const Case& middle, Term trips, Futures& futures);
  bool proveEdgesLikeMiddle(Case& at) const;

  Run start;
  const Footprint& trip;
  Gap gap;
  Offset stride;
  Offset extraTrips;
  /// Offsets from the pointer: for each lane that it stores to, the last cell that it uses.
  std::map<Offset, std::optional<Term>> left;
  /// The cells ahead of those that an earlier trip may have stored to, and those themselves.
  std::set<Offset> carried;
  std::vector<Term> gains;
};

} // namespace bfaot::prove
