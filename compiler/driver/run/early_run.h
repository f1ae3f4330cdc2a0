// `--run` starts the program at once, in the evaluator, and starts it again on each better form
// that the compile yields. If it ends on the way, so does the process.
#pragma once

#include "compiler/driver/options.h"
#include "compiler/driver/run/journal.h"
#include "compiler/driver/run/sideline.h"

#include <chrono>

namespace bfaot::driver {

class EarlyRun {
public:
  /// Or else the whole compile comes first.
  static bool suits(const Options& options, const ir::Program& program);

  /// Returns once the program has run for long enough to be worth compiling.
  EarlyRun(const Options& options, ir::Program& program);

  void afterPass(const passes::PassReport& report, const ir::Program& program);
  /// The trial run of the `heat` pass, on the input so far.
  ir::evaluator::Entries countEntries(const ir::Program& program);
  void afterLastPass(const ir::Program& program);
  /// Returns the record for the executable, which must run next.
  std::string end();

private:
  using Duration = std::chrono::nanoseconds;

  void start(ir::Program program);
  Duration compileTime() const;
  bool isWorthStartingAgain() const;
  bool advance(std::uint64_t steps);
  void runFor(Duration time);
  /// Beside the compile, if there is a core for that.
  void goOn(Duration timeIfAlone);

  const Options& options;
  Journal journal;
  /// A copy, since the evaluator reads it while the passes change theirs.
  ir::Program running;
  std::optional<ir::Evaluator> evaluator;
  std::optional<Sideline> sideline;
  /// It has met something that only the executable can do.
  bool hasStopped = false;
  bool isOutdated = false;
  unsigned starts = 0;
  /// The compile's time at the last start.
  Duration startedAt{};
  Duration timeRunHere{};
};

} // namespace bfaot::driver
