// The tables of `--time-passes` and `--stats`.
#pragma once

#include "passes/pipeline.h"

#include <chrono>
#include <string>
#include <vector>

namespace bfaot::driver {

class StageTimes {
public:
  /// Charges the time since the last stage ended to `name`.
  void endStage(std::string_view name);
  /// For a stage that timed itself.
  void endStage(std::string_view name, double seconds);
  std::string table() const;

private:
  using Clock = std::chrono::steady_clock;

  std::vector<std::pair<std::string_view, double>> stages;
  Clock::time_point lastEnd = Clock::now();
};

class PassStatistics {
public:
  /// Takes the program before the first pass, with no rewrites, and after each.
  void add(std::string_view name, std::size_t rewrites, const ir::Program& program);
  std::string table() const;

private:
  std::string rows;
};

} // namespace bfaot::driver
