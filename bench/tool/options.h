// The command line of bfaot-bench.
#pragma once

#include "bench/programs/workload.h"
#include "bench/tool/measure.h"

#include <variant>

namespace bfaot::bench {

constexpr int failureStatus = 1;
constexpr int usageStatus = 2;

struct Options {
  std::string commandLine;

  std::vector<std::string> paths;
  Workload defaults;
  std::vector<std::string> sets;
  std::vector<std::string> only;
  std::vector<std::string> skip;

  /// Each is a contender. The other contenders that are bfaot use the first.
  std::vector<std::string> compilers;
  /// For every contender that is bfaot.
  std::string flags;
  /// All but those that leave one pass out, which only the compiler can list.
  std::vector<Contender> contenders;
  bool leaveOneOut = false;
  std::string cc;

  MeasureOptions measuring;
  /// The compile-time benchmark's program; empty in other runs.
  std::string yardstick;
  std::vector<double> generatedMegabytes = {1, 5, 10};

  std::string load;
  std::vector<std::string> compare;
  std::optional<double> failAbovePercent;
  std::string markdown;
  std::string json;
  std::string svg;
};

/// Gives an exit status instead once it has printed help or a complaint.
std::variant<Options, int> parseOptions(int argc, const char* const* argv);

Contender bfaotWithout(const Options& options, const std::string& pass);

} // namespace bfaot::bench
