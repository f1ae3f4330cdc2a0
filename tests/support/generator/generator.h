// Makes test programs from a seed: idioms in random spellings and layouts, nested in one another,
// on operands that come from the input, and sometimes slightly broken.
#pragma once

#include "tests/support/reference.h"

namespace bfaot::test {

struct Case {
  std::string source;
  std::string input = {};
  Dialect dialect = {};
};

/// Enough for the reference to finish every generated program that is meant to finish.
constexpr std::uint64_t caseSteps = 1'000'000;

enum class Mix : std::uint8_t {
  Everything,
  /// Vector code needs long lists of narrow records, which are rare in the full mix.
  NarrowSweeps,
  /// Only trails, arrays, dispatch loops, short scans and short periods.
  Addressing,
};

/// The seed also picks the dialect. Most programs end by showing every cell that they touched.
Case generateCase(std::uint64_t seed, Mix mix = Mix::Everything);

/// The same with odd widths, rings, overflow and the formats of input and output, in any mix.
Case generateDialectCase(std::uint64_t seed);

/// A loop of accesses to one array, of which one rare and late trip may spoil a scratch lane.
Case generateLaneCase(std::uint64_t seed);

/// A main loop of sweeps over records whose markers stay, unless a late trip spoils one.
Case generateLayoutCase(std::uint64_t seed);

/// A nest of a few loops at random, in any width and on any tape. Its fate is known within a few
/// thousand steps.
Case generateSmallCase(std::uint64_t seed);

} // namespace bfaot::test
