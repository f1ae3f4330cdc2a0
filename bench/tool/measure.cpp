// Contenders take turns, so that a machine that speeds up or slows down treats them all alike.
#include "bench/tool/measure.h"

#include "bench/system/files.h"
#include "bench/system/process.h"
#include "bench/tool/commands.h"
#include "bench/tool/statistics.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <algorithm>
#include <cstring>

namespace bfaot::bench {
namespace {

/// How the process ended, and the first line of what it said.
std::string describeEnd(const ProcessResult& process) {
  const std::string end = process.signal != 0 ? strsignal(process.signal)
                                              : fmt::format("exit status {}", process.status);
  std::string line = llvm::StringRef(process.err).trim().split('\n').first.take_front(200).str();
  std::ranges::replace_if(line, [](unsigned char byte) { return byte < ' '; }, ' ');
  return line.empty() ? end : end + ": " + line;
}

/// A time that includes a suspension is worthless, so such a run is made again. The bound is for a
/// program that suspends itself.
llvm::Expected<ProcessResult> runUndisturbed(const Command& command) {
  constexpr int mostAttempts = 10;
  for (int attempt = 1;; ++attempt) {
    llvm::Expected<ProcessResult> process = runProcess(command);
    if (!process || !process->wasSuspended || attempt == mostAttempts ||
        (command.cancel != nullptr && *command.cancel))
      return process;
  }
}

/// Another implementation gets from source to exit by its build step, if it has one, and a run.
std::vector<double> buildPlusRuns(const Measurement& measurement) {
  std::vector<double> seconds = measurement.runSeconds;
  if (!measurement.compileSeconds.empty())
    for (double& each : seconds)
      each += median(measurement.compileSeconds);
  return seconds;
}

struct Entry {
  const Contender* contender;
  std::string executable;
  Measurement measurement;
  /// Of bfaot's executables.
  std::optional<llvm::MD5::MD5Result> digest = std::nullopt;
  const Entry* twin = nullptr;

  void fail(Status status, std::string detail) {
    measurement.status = status;
    measurement.detail = std::move(detail);
    measurement.runSeconds.clear();
    measurement.sourceToExitSeconds.clear();
  }
};

class Contest {
public:
  Contest(const Workload& workload, const MeasureOptions& options, std::vector<Entry> entries)
      : workload(workload), options(options), entries(std::move(entries)),
        expected(workload.expected) {}

  std::vector<Measurement> hold() {
    takeTurns(options.builds, "building", &Contest::build);
    takeTurns(1, "inspecting", &Contest::inspect);
    takeTurns(options.runs, "running", &Contest::run);
    std::vector<Measurement> measurements;
    for (const Entry& entry : entries) {
      Measurement& result = measurements.emplace_back(entry.measurement);
      if (entry.twin != nullptr) {
        result.sameAs = entry.twin->contender->name;
        if (result.status == Status::Ok) {
          result.status = entry.twin->measurement.status;
          result.runSeconds = entry.twin->measurement.runSeconds;
        }
        result.runPeakBytes = entry.twin->measurement.runPeakBytes;
      }
      if (options.sourceToExit && entry.contender->kind != Contender::Kind::Bfaot)
        result.sourceToExitSeconds = buildPlusRuns(result);
    }
    return measurements;
  }

private:
  void takeTurns(unsigned rounds, const char* verb, llvm::Error (Contest::*step)(Entry&)) {
    for (unsigned round = 0; round < rounds; ++round)
      for (std::size_t turn = 0; turn < entries.size(); ++turn) {
        Entry& entry = entries[(round + turn) % entries.size()];
        if (entry.measurement.status != Status::Ok ||
            (options.cancel != nullptr && *options.cancel))
          continue;
        options.onStep(
            fmt::format("{} {} ({}/{})", verb, entry.contender->name, round + 1, rounds));
        if (llvm::Error error = (this->*step)(entry))
          entry.fail(step == &Contest::run ? Status::Crashed : Status::BuildFailed,
                     llvm::toString(std::move(error)));
      }
  }

  llvm::Expected<ProcessResult> runBuildTool(const Arguments& arguments) const {
    auto process = runUndisturbed({.arguments = arguments,
                                   .timeoutSeconds = options.buildTimeoutSeconds,
                                   .cancel = options.cancel});
    if (process && process->timedOut)
      return llvm::createStringError(
          fmt::format("not built after {} s", options.buildTimeoutSeconds));
    if (process && process->status != 0)
      return llvm::createStringError(describeEnd(*process));
    return process;
  }

  llvm::Error build(Entry& entry) {
    auto arguments = prepareBuild(*entry.contender, workload, entry.executable);
    if (!arguments || arguments->empty())
      return arguments.takeError();
    auto process = runBuildTool(*arguments);
    if (!process)
      return process.takeError();
    Measurement& result = entry.measurement;
    result.compileSeconds.push_back(process->seconds);
    result.compilePeakBytes = std::max(result.compilePeakBytes, process->peakBytes);
    return llvm::Error::success();
  }

  llvm::Error inspect(Entry& entry) {
    // A rival need not leave a file.
    std::ignore = llvm::sys::fs::file_size(entry.executable, entry.measurement.executableBytes);
    if (entry.contender->kind != Contender::Kind::Bfaot)
      return llvm::Error::success();
    if (const auto digest = llvm::sys::fs::md5_contents(entry.executable)) {
      const auto twin = std::ranges::find(entries, std::optional(*digest), &Entry::digest);
      entry.twin = twin == entries.end() ? nullptr : &*twin;
      entry.digest = *digest;
    }
    auto arguments = prepareBuild(*entry.contender, workload, "-");
    if (!arguments)
      return arguments.takeError();
    // That flag changes no IR, and goes only with an executable.
    std::erase(*arguments, "--profile=time");
    arguments->emplace_back("--emit=ir");
    auto listing = runBuildTool(*arguments);
    if (listing)
      entry.measurement.irLines = llvm::count(listing->out, '\n');
    return listing.takeError();
  }

  /// More runs would take most of the benchmark's time, and show nothing that one does not.
  bool isFarBehind(const Measurement& measurement) const {
    constexpr double timesAsLong = 3;
    constexpr double leastSeconds = 0.1;
    const std::vector<double>& first = entries.front().measurement.runSeconds;
    return !measurement.runSeconds.empty() && !first.empty() &&
           median(measurement.runSeconds) > std::max(timesAsLong * median(first), leastSeconds);
  }

  llvm::Error run(Entry& entry) {
    Measurement& result = entry.measurement;
    if (options.sparesSlowRuns && isFarBehind(result))
      return llvm::Error::success();
    if (entry.twin == nullptr)
      if (llvm::Error error =
              sample(entry, runCommand(*entry.contender, workload, entry.executable),
                     options.timeoutSeconds, result.runSeconds, &result.runPeakBytes))
        return error;
    const Entry& runner = entry.twin != nullptr ? *entry.twin : entry;
    if (!options.sourceToExit || entry.contender->kind != Contender::Kind::Bfaot ||
        runner.measurement.status != Status::Ok)
      return llvm::Error::success();
    return sample(entry, compileAndRunCommand(*entry.contender, workload),
                  options.buildTimeoutSeconds + options.timeoutSeconds, result.sourceToExitSeconds);
  }

  /// Adds the time of one run to `seconds`, if its output is right.
  llvm::Error sample(Entry& entry, Arguments arguments, double limit, std::vector<double>& seconds,
                     std::uint64_t* peakBytes = nullptr) {
    Command command{.arguments = std::move(arguments),
                    .input = workload.input,
                    .timeoutSeconds = limit,
                    .cancel = options.cancel};
    if (expected)
      command.outputLimit = expected->size() + (1 << 20);
    auto process = runUndisturbed(command);
    if (!process)
      return process.takeError();
    if (peakBytes != nullptr)
      *peakBytes = std::max(*peakBytes, process->peakBytes);
    if (!expected && process->status == 0)
      expected = process->out;

    const bool rightSoFar = !expected || expected->starts_with(process->out);
    if (process->timedOut && rightSoFar) {
      entry.fail(Status::TimedOut, fmt::format("still running after {} s", limit));
      seconds = {limit};
    } else if (process->status != 0 && (rightSoFar || process->signal != SIGKILL)) {
      return llvm::createStringError(describeEnd(*process));
    } else if (process->out != *expected) {
      const auto place = std::ranges::mismatch(process->out, *expected).in2 - expected->begin();
      entry.fail(Status::WrongOutput,
                 fmt::format("differs from the {} output at byte {}",
                             workload.expected ? "expected" : "first run's", place));
    } else {
      seconds.push_back(process->seconds);
    }
    return llvm::Error::success();
  }

  const Workload& workload;
  const MeasureOptions& options;
  std::vector<Entry> entries;
  std::optional<std::string> expected;
};

} // namespace

llvm::Expected<ProgramResults> measure(const Workload& workload,
                                       llvm::ArrayRef<Contender> contenders,
                                       const MeasureOptions& options) {
  ProgramResults results{workload.name};
  if (const auto error = llvm::sys::fs::file_size(workload.programPath, results.sourceBytes))
    return llvm::createFileError(workload.programPath, error);
  auto folder = ScratchFolder::create();
  if (!folder)
    return folder.takeError();
  std::vector<Entry> entries;
  for (const Contender& contender : contenders)
    entries.push_back(
        {&contender, folder->path(fmt::format("program{}", entries.size())), {contender.name}});
  results.measurements = Contest(workload, options, std::move(entries)).hold();
  return results;
}

} // namespace bfaot::bench
