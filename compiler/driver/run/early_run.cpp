#include "compiler/driver/run/early_run.h"

#include <sys/mman.h>

namespace bfaot::driver {
namespace {

using namespace std::chrono_literals;

/// About a fifth of a millisecond.
constexpr std::uint64_t stepsPerSlice = 200'000;
/// At about a nanosecond each.
constexpr std::int64_t mostTrialSteps = 50'000'000;
/// The program as parsed, as normalized, and after one round of the solvers. Later passes gain
/// less.
constexpr unsigned startsThatPay = 3;

/// Waiting for input or for a reader takes none of it.
std::chrono::nanoseconds threadTime() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

bool wantsReports(const Options& options) {
  return options.remarks || options.stats || options.timePasses || options.verifyEach ||
         options.prove || options.printsChanges || !options.printAfter.empty();
}

/// An executable that finds no room for its tape says so before it does anything.
bool hasRoomForTape(const ir::Machine& machine) {
  if (!machine.cellCount())
    return true;
  const std::size_t bytes = *machine.cellCount() * machine.width.bytes();
  void* tape = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return tape != MAP_FAILED && munmap(tape, bytes) == 0;
}

} // namespace

bool EarlyRun::suits(const Options& options, const ir::Program& program) {
  // Steps, profiles and debuggers are about the compiled code, and keys that are typed during the
  // change-over would be echoed.
  return options.run && options.runSteps != 0 && !wantsReports(options) && !options.training &&
         !options.debugInfo && !options.profileTime && !program.profiledLoops &&
         !program.machine.maxSteps && !program.machine.rawKeys && hasRoomForTape(program.machine);
}

EarlyRun::EarlyRun(const Options& options, ir::Program& program)
    : options(options), journal(program) {
  start(std::move(program));
  // The time of parsing tells how long the passes would take.
  runFor(startedAt / 4);
  goOn(startedAt);
  program = running;
}

void EarlyRun::start(ir::Program program) {
  sideline.reset();
  evaluator.reset();
  running = std::move(program);
  journal.rewind();
  evaluator.emplace(
      running, journal,
      ir::Evaluator::Options{.stopsAt = std::mem_fn(&ir::Stmt::is<ir::Dump>), .solvesLoops = true});
  hasStopped = isOutdated = false;
  startedAt = compileTime();
  ++starts;
}

EarlyRun::Duration EarlyRun::compileTime() const {
  return threadTime() - timeRunHere;
}

bool EarlyRun::advance(std::uint64_t steps) {
  if (hasStopped)
    return false;
  const ir::Evaluator::Status status = evaluator->run(steps);
  if (status == ir::Evaluator::Status::Finished)
    Journal::finish();
  hasStopped = status == ir::Evaluator::Status::Stopped;
  return !hasStopped;
}

void EarlyRun::runFor(Duration time) {
  if (options.runSteps) {
    advance(*options.runSteps);
    return;
  }
  const Duration start = threadTime();
  while (advance(stepsPerSlice) && threadTime() < start + time) {
  }
  timeRunHere += threadTime() - start;
}

void EarlyRun::goOn(Duration timeIfAlone) {
  if (options.runSteps || hasStopped)
    return;
  if (options.jobs > 1 && os::threadsThatFit() > 1) {
    sideline.emplace([this] { return advance(stepsPerSlice); });
    if (sideline->hasStarted())
      return;
    sideline.reset();
  }
  runFor(timeIfAlone);
}

/// Starting again loses the run so far.
bool EarlyRun::isWorthStartingAgain() const {
  return isOutdated && (starts < startsThatPay || compileTime() > 2 * startedAt);
}

void EarlyRun::afterPass(const passes::PassReport& report, const ir::Program& program) {
  isOutdated = isOutdated || report.rewrites > 0;
  // The passes that need the whole program stand between the stages.
  if (options.runSteps || report.pass->scope == passes::Pass::Scope::Part ||
      !isWorthStartingAgain())
    return;
  start(program);
  goOn(startedAt / 8);
}

ir::evaluator::Entries EarlyRun::countEntries(const ir::Program& program) {
  sideline.reset();
  const auto [text, isAll] = journal.inputSoFar();
  goOn(0ns);
  ir::TextInput input(text, isAll);
  ir::Evaluator trial(program, input);
  trial.run(std::min<std::int64_t>(compileTime().count() / 8, mostTrialSteps));
  return trial.entries();
}

void EarlyRun::afterLastPass(const ir::Program& program) {
  if (isWorthStartingAgain()) {
    start(program);
    runFor(0ns);
  }
  if (!sideline)
    goOn(compileTime() / 2);
}

std::string EarlyRun::end() {
  sideline.reset();
  return journal.handOver();
}

} // namespace bfaot::driver
