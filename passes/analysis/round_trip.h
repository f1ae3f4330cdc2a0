// A walk out, some code at the far end, and a walk back, which leave the records between as they
// were.
//
// Seen lane by lane, the walk out either shifts the records past the cells that it carries, or
// leaves a constant in cells that were blank. The walk back makes as many trips, by its own count,
// because it follows those constants, or because it seeks a marker in a blank lane, and shifts the
// records back or leaves zeros. If the code between them touches none of those cells, neither walk
// need store to them. All values are modulo 2^bits, and a counter with an odd step is exact at
// every width.
#pragma once

#include "passes/analysis/effects.h"
#include "passes/analysis/moving_loop.h"

namespace bfaot::passes {

/// The walk out. Offsets are from the pointer at its start.
struct Outbound {
  MovingLoop loop;
  /// The hindmost cell of each lane that it shifts.
  std::set<ir::Offset> shifted;
  /// What it leaves in the other lanes that it stores to, by the first cell that it leaves.
  std::map<ir::Offset, ir::Value> filled;
  /// The first cell of each lane that must be blank for as many records as there are trips.
  std::set<ir::Offset> blank;

  bool shifts(ir::Offset cell) const;
};

std::optional<Outbound> asOutbound(const ir::Loop& loop, ir::Width width);

struct RoundTrip {
  MovingLoop back;
  /// The walk back has no count, so it may go on beyond home.
  bool mayGoOn;
  /// Gives the tested cell its bias again, at home.
  ir::Assign rebias;
  /// What runs between the two, with any trips back that come before the last mark.
  ir::Block stay;
  /// The same as one assignment, if it is only arithmetic.
  std::optional<Summary> arithmetic;
  ir::Offset shift;
  /// Besides those of the walk out.
  std::set<ir::Offset> blank;
  /// What must be on the tape for each trip, seen from the start of the trip out.
  ir::Stretch checked;
  /// The stay has been taken to pass the guard at the end of this statement of it.
  std::optional<std::size_t> innerGuard;
  /// These must hold before the walk out, and after it. The second may speak of `trips`.
  ir::Expr atHome;
  ir::Expr atFarEnd;
};

struct WalkBack {
  ir::Loop loop;
  /// It seeks a marker, and so passes the zeros at which the loop would stop.
  bool passesZeros = false;
  /// The source adds this to each cell while it tests it. The loop has the cells without that.
  ir::Value bias = 0;
};

/// What the statement stands for, if it may be a walk back.
std::optional<WalkBack> asWalkBack(const ir::Stmt& stmt, ir::Width width);

/// `trips` stands for the number of trips out.
std::optional<RoundTrip> asRoundTrip(const Outbound& out, llvm::ArrayRef<ir::Stmt> stay,
                                     const WalkBack& back, const ir::Expr& trips,
                                     const ir::Program& program,
                                     llvm::ArrayRef<RoutineSummary> routines);

/// The guard with a fallback that the statement ends with, within any statements that give names.
ir::If* guardAtEnd(ir::Stmt& stmt);

} // namespace bfaot::passes
