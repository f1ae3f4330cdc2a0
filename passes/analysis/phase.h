// Finds stretches of trips that all do the same, and how long they last.
//
// A phase is a run of trips in which every test on a changing value comes out nonzero. In it cells
// gain a fixed amount each trip, so each tested value walks toward zero by a constant step, and the
// phase lasts until the first one gets there. Likewise a value that is compared stays no less than
// the other, as the low cell of a number does between two borrows. All of this is arithmetic modulo
// 2^bits.
#pragma once

#include "passes/analysis/summary.h"

namespace bfaot::passes {

/// What a trip does, provided that every requirement is 1 before it.
struct Trip {
  Summary cells;
  std::vector<ir::Expr> requirements;

  void transform(llvm::function_ref<ir::Expr(const ir::Expr&)> change);
};

/// A trip of a loop on the cell at `tested`, with the loop's own test as one more requirement.
/// That may be the test after the trip, so a phase of it may start only where the test has passed.
Trip tripOf(Summary cells, const ir::Expr& condition, ir::Offset tested);

/// A value that must not be zero when a trip of the phase starts, or else not below a floor.
struct Limit {
  ir::Expr value;
  /// What a trip adds. It is a constant unless there is a floor.
  ir::Expr step;
  std::optional<ir::Expr> floor = std::nullopt;

  /// Trips before it fails. Unless that is exact, they are never too many.
  ir::Expr trips() const;
  bool isExact() const { return !floor && step.number() % 2 == 1; }
};

struct Phase {
  /// Cells that must hold these values at the start. They stay so through the phase.
  std::map<ir::Offset, ir::Expr> steady;
  /// Any trip from such a start that leaves those cells so, whichever way its tests go.
  Trip anyTrip;
  /// A trip of the phase. No trip changes its requirements, nor what it adds to a cell.
  Trip trip;
  std::vector<Limit> limits;

  /// 1 if the phase can start, else 0.
  ir::Expr guard() const;
  /// The phase lasts for at least this many trips, which is no more than any of `bounds`. Absent
  /// if nothing ends it.
  std::optional<ir::Expr> length(std::vector<ir::Expr> bounds = {}) const;
  /// Whether only the loop's own counter ends it, so that it takes all the trips that are left.
  bool finishes(ir::Offset tested) const;
  /// The cells and the tallies after that many trips, none included.
  Summary after(const ir::Expr& trips) const;
  /// `expr` with the steady cells that are constants put in.
  ir::Expr settled(const ir::Expr& expr) const;
};

/// Whether a comparison of a changing value may be a limit with a floor.
enum class Comparisons : std::uint8_t { Refuse, Limit };

/// `known` are cells that the caller wants steady at these values.
std::optional<Phase> findPhase(Trip trip, const std::map<ir::Offset, ir::Value>& known,
                               Comparisons comparisons = Comparisons::Refuse);

/// Division: a phase runs until its divisor is zero, one more trip reloads that, and the whole
/// repeats. A value that is clamped at zero is the case of a cycle one trip long.
struct Cycles {
  /// In which each cycle is one trip.
  Phase phase;
  ir::Expr count;
  /// There is one other limit, and after the cycles it is reached no later than the divisor.
  bool leavesLessThanOne;
};

/// The divisor is one of the phase's limits, and exact.
std::optional<Cycles> findCycles(const Phase& phase, const Limit& divisor);

} // namespace bfaot::passes
