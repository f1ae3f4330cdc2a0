// bfaot-bench: measures or loads results, and writes the reports.
#include "bench/system/files.h"
#include "bench/system/job_control.h"
#include "bench/tool/benchmark.h"
#include "bench/tool/chart.h"
#include "bench/tool/comparison.h"
#include "bench/tool/report.h"
#include "bench/tool/results_json.h"
#include "bench/tool/text.h"
#include "compiler/os/output_file.h"

#include <fmt/format.h>

#include <csignal>

namespace bfaot::bench {
namespace {

constexpr int interruptedStatus = 128 + SIGINT;

llvm::Expected<Results> loadResults(const std::string& path) {
  auto text = readFile(path);
  if (!text)
    return text.takeError();
  auto results = parseResults(*text);
  if (!results)
    return llvm::createFileError(path, results.takeError());
  return results;
}

bool tablesGoToStandardOutput(const Options& options) {
  return !os::isStandardOutput(options.markdown) && !os::isStandardOutput(options.json) &&
         !os::isStandardOutput(options.svg);
}

/// A mistyped path should not come to light only after minutes of measuring.
llvm::Error checkReportPaths(const Options& options) {
  for (const std::string& path : {options.markdown, options.json, options.svg}) {
    if (path.empty())
      continue;
    if (llvm::Error error = os::checkWritable(path))
      return error;
    for (const std::string& input : llvm::concat<const std::string>(
             options.paths, llvm::ArrayRef(options.yardstick), options.compare))
      if (os::wouldOverwrite(path, input))
        return llvm::createStringError(
            fmt::format("the report '{}' would overwrite the input '{}'", path, input));
  }
  return tablesGoToStandardOutput(options) ? os::checkWritable("-") : llvm::Error::success();
}

llvm::Error writeIfAsked(const std::string& path, const std::string& text) {
  return path.empty() ? llvm::Error::success() : writeFile(path, text);
}

llvm::Error writeTables(const Options& options, llvm::ArrayRef<Table> tables) {
  return llvm::joinErrors(
      writeIfAsked(tablesGoToStandardOutput(options) ? "-" : "", toTerminalText(tables)),
      writeIfAsked(options.markdown, toMarkdown(tables)));
}

/// A rival's failure is a result, and so is a time-out. Any other failure is bfaot's.
bool bfaotFailed(const Results& results) {
  for (const ProgramResults& program : results.programs)
    for (const auto& [contender, each] : llvm::zip(results.contenders, program.measurements))
      if (contender.kind == Contender::Kind::Bfaot && each.status != Status::Ok &&
          each.status != Status::TimedOut)
        return true;
  return false;
}

llvm::Expected<int> compareFiles(const Options& options) {
  auto before = loadResults(options.compare.front());
  if (!before)
    return before.takeError();
  auto after = loadResults(options.compare.back());
  if (!after)
    return after.takeError();
  if (llvm::Error error = writeTables(options, compare(*before, *after)))
    return error;
  if (!options.failAbovePercent)
    return 0;
  const std::vector<std::string> found = regressions(*before, *after, *options.failAbovePercent);
  for (const std::string& regression : found)
    printToStandardError("bfaot-bench: error: " + printable(regression) + "\n");
  return found.empty() ? 0 : failureStatus;
}

llvm::Expected<int> run(const Options& options) {
  if (llvm::Error error = checkReportPaths(options))
    return error;
  if (!options.compare.empty())
    return compareFiles(options);
  const std::atomic<bool>& interrupted = takeOverSignals();
  const bool measures = options.load.empty();
  auto results = measures ? runBenchmark(options, interrupted) : loadResults(options.load);
  if (!results)
    return results.takeError();
  if (interrupted && results->programs.empty())
    return interruptedStatus;
  llvm::Error errors = writeIfAsked(options.json, toJson(*results));
  errors = llvm::joinErrors(std::move(errors), writeIfAsked(options.svg, toSvg(*results)));
  errors = llvm::joinErrors(std::move(errors), writeTables(options, report(*results)));
  if (errors)
    return errors;
  if (interrupted)
    return interruptedStatus;
  return measures && bfaotFailed(*results) ? failureStatus : 0;
}

} // namespace
} // namespace bfaot::bench

int main(int argc, char** argv) {
  using namespace bfaot::bench;
  const auto parsed = parseOptions(argc, argv);
  if (const int* status = std::get_if<int>(&parsed))
    return *status;
  llvm::Expected<int> status = run(std::get<Options>(parsed));
  if (status)
    return *status;
  printToStandardError("bfaot-bench: error: " + llvm::toString(status.takeError()) + "\n");
  return failureStatus;
}
