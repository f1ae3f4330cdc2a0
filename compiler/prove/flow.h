// Carries facts forward through code. The facts in a loop are weakened until a trip from them ends
// within them, so they hold on every trip, by induction.
#pragma once

#include "compiler/prove/facts.h"
#include "compiler/prove/step.h"

namespace bfaot::prove {

class Flow {
public:
  void pass(CodeRef code, Facts& facts);
  /// Whenever that block of the step begins.
  Facts entering(const Step& step, std::size_t block, const Facts& before);
  /// Whenever the loop makes its test.
  Facts atTest(const Step& loop, Facts before);

private:
  struct Trip {
    Facts start;
    Facts end;
  };

  void pass(const Step& step, Facts& facts);
  const Trip& settle(const Step& loop, const Facts& entered);

  /// An inner loop goes on from where it last settled, or nests would take exponential time.
  std::unordered_map<const Step*, Trip> trips;
};

} // namespace bfaot::prove
