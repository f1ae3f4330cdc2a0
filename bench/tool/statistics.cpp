// The arithmetic behind the reports.
#include "bench/tool/statistics.h"

#include <algorithm>
#include <cmath>

namespace bfaot::bench {
namespace {

constexpr double noiseShare = 0.02;
constexpr double noiseSeconds = 0.0005;
/// A lone sample shows no spread of its own, so it is taken to have this one.
constexpr double loneSpread = 0.1;

std::pair<double, double> rangeOf(llvm::ArrayRef<double> samples) {
  const auto [low, high] = std::ranges::minmax(samples);
  const double slack = samples.size() == 1 ? loneSpread * low : 0;
  return {low - slack, high + slack};
}

} // namespace

double median(llvm::ArrayRef<double> samples) {
  std::vector<double> sorted = samples;
  std::ranges::sort(sorted);
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

double spread(llvm::ArrayRef<double> samples) {
  const auto [low, high] = std::ranges::minmax(samples);
  return (high - low) / 2 / median(samples);
}

std::optional<Ratio> timeRatio(llvm::ArrayRef<double> seconds, llvm::ArrayRef<double> base) {
  if (seconds.empty() || base.empty())
    return std::nullopt;
  const auto [low, high] = rangeOf(seconds);
  const auto [baseLow, baseHigh] = rangeOf(base);
  const double difference = std::abs(median(seconds) - median(base));
  return Ratio{.value = median(seconds) / median(base),
               .withinNoise = (low <= baseHigh && baseLow <= high) ||
                              difference < std::max(noiseShare * median(base), noiseSeconds)};
}

std::optional<Ratio> runRatio(const Measurement& measurement, const Measurement& base) {
  const bool timedOut = measurement.status == Status::TimedOut;
  if (base.status != Status::Ok || (measurement.status != Status::Ok && !timedOut))
    return std::nullopt;
  std::optional<Ratio> ratio = timeRatio(measurement.runSeconds, base.runSeconds);
  if (ratio)
    ratio->atLeast = timedOut;
  return ratio;
}

std::optional<Ratio> sizeRatio(std::uint64_t size, std::uint64_t base) {
  if (size == 0 || base == 0)
    return std::nullopt;
  return Ratio{static_cast<double>(size) / static_cast<double>(base)};
}

std::optional<Ratio> geometricMean(llvm::ArrayRef<std::optional<Ratio>> ratios) {
  Ratio mean{.withinNoise = true};
  double logSum = 0;
  int count = 0;
  for (const std::optional<Ratio>& ratio : ratios) {
    if (!ratio)
      continue;
    logSum += std::log(ratio->value);
    ++count;
    mean.withinNoise &= ratio->withinNoise;
    mean.atLeast |= ratio->atLeast;
  }
  if (count == 0)
    return std::nullopt;
  mean.value = std::exp(logSum / count);
  mean.withinNoise |= std::abs(mean.value - 1) < noiseShare;
  return mean;
}

Ratios runRatios(const Results& results, std::size_t contender) {
  Ratios ratios;
  ratios.reserve(results.programs.size());
  for (const ProgramResults& program : results.programs)
    ratios.push_back(runRatio(program.measurements[contender], program.measurements.front()));
  return ratios;
}

const Measurement* bestRival(const Results& results, const ProgramResults& program) {
  const Measurement* best = nullptr;
  for (const auto& [contender, each] : llvm::zip(results.contenders, program.measurements))
    if (contender.kind != Contender::Kind::Bfaot && runRatio(each, program.measurements.front()) &&
        (best == nullptr || median(each.runSeconds) < median(best->runSeconds)))
      best = &each;
  return best;
}

Ratios bestRivalRatios(const Results& results) {
  Ratios ratios;
  for (const ProgramResults& program : results.programs) {
    const Measurement* best = bestRival(results, program);
    ratios.push_back(best != nullptr ? runRatio(*best, program.measurements.front())
                                     : std::nullopt);
  }
  return ratios;
}

} // namespace bfaot::bench
