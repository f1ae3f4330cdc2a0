// What a benchmark run found. Every report is made from this alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace bfaot::bench {

/// One way to run the programs.
struct Contender {
  enum class Kind : std::uint8_t { Bfaot, Baseline, Rival };

  std::string name;
  Kind kind = Kind::Bfaot;
  /// The flags for bfaot, the C compiler for the baseline, or a rival's template, if it has one.
  std::string build = {};
  /// A rival's template; empty to run what was built.
  std::string run = {};
  /// The path of bfaot, for a contender of that kind.
  std::string compiler = {};
};

enum class Status : std::uint8_t { Ok, WrongOutput, Crashed, TimedOut, BuildFailed };

/// One contender on one program.
struct Measurement {
  std::string contender;
  Status status = Status::Ok;
  /// What went wrong.
  std::string detail = {};
  /// An earlier contender that built the very same executable, and whose runs these are.
  std::string sameAs = {};
  /// After a time-out, the limit alone.
  std::vector<double> runSeconds = {};
  std::vector<double> compileSeconds = {};
  /// Compiling and running together, if that was asked for.
  std::vector<double> sourceToExitSeconds = {};
  /// Each is 0 where it does not apply.
  std::uint64_t runPeakBytes = 0;
  std::uint64_t compilePeakBytes = 0;
  std::uint64_t executableBytes = 0;
  std::uint64_t irLines = 0;
};

struct ProgramResults {
  std::string name;
  std::uint64_t sourceBytes = 0;
  bool generated = false;
  /// One for each contender, in order.
  std::vector<Measurement> measurements = {};
};

struct Results {
  std::string command;
  std::string compiler;
  std::string machine;
  /// The others are compared with the first.
  std::vector<Contender> contenders;
  std::vector<ProgramResults> programs;
  /// Not empty exactly if this is a run of the compile-time benchmark.
  std::vector<double> yardstickSeconds;

  bool hasSourceToExit() const {
    return std::ranges::any_of(programs, [](const ProgramResults& program) {
      return std::ranges::any_of(program.measurements, [](const Measurement& each) {
        return !each.sourceToExitSeconds.empty();
      });
    });
  }
};

} // namespace bfaot::bench
