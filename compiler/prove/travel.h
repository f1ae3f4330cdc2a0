// Runs code that scans along the tape and comes back, for every length of its scans at once.
//
// A scan into cells that nothing has used is followed to each of its first few stops. All longer
// ones are a single case, in which the tape has a gap: any number of records that let the scan go
// on. Only a scan of the same lane may enter a gap, so it makes no difference how many they are.
#pragma once

#include "compiler/prove/run.h"

namespace bfaot::prove {

/// A loop that only moves, until a cell holds a value.
struct Search {
  Offset offset;
  Offset stride;
  Value target;
};

struct Gap {
  /// Its `offset` is the position of the first record.
  Search madeBy;
  /// The scan never finds its target.
  bool isEndless;

  bool contains(Offset position) const;
  /// Whether a scan that has come to this position of the gap enters it at one end and passes it.
  bool admits(const Search& search, Offset position) const;
};

/// One case of the tape at the start, which all runs on it share.
struct Terrain {
  Path path;
  std::vector<Gap> gaps = {};
  /// Nothing beyond these has been used.
  Offset lowest = 0;
  Offset highest = 0;
};

/// Trips of a `repeat` that scans on and assigns. They are put off to the end of the run, which is
/// right as long as nothing uses a cell that they may reach.
struct Backlog {
  const Step* repeat;
  Offset pointer;
  Term count;

  bool mayReach(Offset position) const;
};

struct Traveller {
  Run run;
  /// Makes the first trip of a `repeat` before it puts off the others.
  bool unrolls = false;
  bool isEndless = false;
  std::map<ir::Name, Offset> places = {};
  std::optional<Backlog> backlog = {};
};

/// Whether no gap lies between two positions, so that they are as far apart as they seem.
bool areNear(Offset a, Offset b);

class Travel {
public:
  using Claim = llvm::function_ref<Proof(const Terrain&, const Traveller&)>;

  /// A gap has `margin` records on either side that the code may use.
  Travel(Futures& futures, Offset margin) : futures(futures), margin(margin) {}

  /// Proves the claim at the end of each way through the code, and where it scans for ever.
  Proof follow(Terrain terrain, Traveller at, CodeRef code, Claim claim);

  /// Code has used a cell in a gap, so a wider margin may help.
  bool wasTooNarrow = false;

private:
  bool use(Terrain& terrain, const Traveller& at, const Step& step);
  Proof enter(const Terrain& terrain, const Traveller& at, const Step& step, Claim claim);
  Proof scan(Terrain terrain, Traveller at, const Search& search, Claim claim);
  Proof scanUnusedCells(const Terrain& terrain, const Traveller& at, const Search& search,
                        Claim claim) const;
  Proof repeat(const Terrain& terrain, const Traveller& at, const Step& step, Term count,
               Claim claim);

  Futures& futures;
  Offset margin;
};

} // namespace bfaot::prove
