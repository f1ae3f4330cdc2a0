// Medians, spreads, and ratios that know whether they are more than noise.
#pragma once

#include "bench/tool/results.h"

#include <llvm/ADT/ArrayRef.h>

namespace bfaot::bench {

/// The samples of all these must not be empty.
double median(llvm::ArrayRef<double> samples);
/// Half the range, as a share of the median.
double spread(llvm::ArrayRef<double> samples);

struct Ratio {
  double value = 1;
  bool withinNoise = false;
  /// A time-out stood in for a time, so the true ratio is higher.
  bool atLeast = false;
};

/// One for each program.
using Ratios = std::vector<std::optional<Ratio>>;

/// Noise is when the ranges overlap, or the medians are within 2% or half a millisecond.
std::optional<Ratio> timeRatio(llvm::ArrayRef<double> seconds, llvm::ArrayRef<double> base);
/// Only a right run has a time to compare.
std::optional<Ratio> runRatio(const Measurement& measurement, const Measurement& base);
std::optional<Ratio> sizeRatio(std::uint64_t size, std::uint64_t base);

/// Of those that have a value. It is noise if it is within 2% of 1, or if all of them are noise.
std::optional<Ratio> geometricMean(llvm::ArrayRef<std::optional<Ratio>> ratios);

/// The run time of one contender over that of the first, for each program.
Ratios runRatios(const Results& results, std::size_t contender);

/// The fastest on this program of the contenders that are not bfaot, or null.
const Measurement* bestRival(const Results& results, const ProgramResults& program);
Ratios bestRivalRatios(const Results& results);

} // namespace bfaot::bench
