// Finds out what to measure and on what machine, then measures program after program.
#include "bench/tool/benchmark.h"

#include "bench/system/process.h"
#include "bench/tool/selection.h"
#include "bench/tool/text.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Process.h>
#include <llvm/Support/Threading.h>

namespace bfaot::bench {
namespace {

/// A line that rewrites itself on a terminal, and one line a program elsewhere.
class Progress {
public:
  ~Progress() { show(""); }

  void start(std::string what) {
    subject = std::move(what);
    if (!onTerminal)
      printToStandardError(printable(subject) + "\n");
  }
  void step(const std::string& what) const { show(subject + ": " + what); }

private:
  void show(const std::string& line) const {
    // A line that wrapped could not be rewritten.
    constexpr std::size_t longest = 79;
    if (onTerminal)
      printToStandardError("\r\033[K" + printable(line).substr(0, longest));
  }

  bool onTerminal = llvm::sys::Process::StandardErrIsDisplayed();
  std::string subject;
};

std::string describeMachine() {
  std::string processor = "an unnamed processor";
  if (const auto info = llvm::MemoryBuffer::getFileAsStream("/proc/cpuinfo")) {
    const llvm::StringRef line = (*info)->getBuffer().split("model name").second.split('\n').first;
    if (!line.empty())
      processor = line.split(':').second.trim();
  }
  return fmt::format("{}, {} threads", processor,
                     llvm::hardware_concurrency().compute_thread_count());
}

llvm::Expected<std::string> askCompiler(const std::string& compiler, const std::string& flag) {
  auto answer = runProcess({.arguments = {compiler, flag}});
  if (!answer)
    return answer.takeError();
  if (answer->status != 0)
    return llvm::createStringError(fmt::format("'{} {}' failed", compiler, flag));
  return llvm::StringRef(answer->out).trim().str();
}

llvm::Expected<std::string> describeCompilers(const Options& options) {
  std::vector<std::string> versions;
  for (const std::string& compiler : options.compilers) {
    auto answer = askCompiler(compiler, "--version");
    if (!answer)
      return answer.takeError();
    if (std::string version = answer->substr(0, answer->find('\n'));
        !llvm::is_contained(versions, version))
      versions.push_back(std::move(version));
  }
  return llvm::join(versions, " and ");
}

llvm::Error addLeaveOneOut(const Options& options, std::vector<Contender>& contenders) {
  auto list = askCompiler(options.compilers.front(), "--list-passes");
  if (!list)
    return list.takeError();
  for (const llvm::StringRef line : llvm::split(*list, '\n')) {
    const Contender contender = bfaotWithout(options, llvm::getToken(line).first.str());
    if (std::ranges::find(contenders, contender.name, &Contender::name) == contenders.end())
      contenders.push_back(contender);
  }
  return llvm::Error::success();
}

llvm::Expected<std::vector<double>> timeYardstick(const Options& options,
                                                  MeasureOptions measuring) {
  measuring.runs = 0;
  const Contender baseline = {"yardstick", Contender::Kind::Baseline, options.cc};
  auto results = measure({.programPath = options.yardstick}, baseline, measuring);
  if (!results)
    return results.takeError();
  const Measurement& measurement = results->measurements.front();
  if (measurement.status != Status::Ok && !*measuring.cancel)
    return llvm::createStringError("cannot build the yardstick: " + measurement.detail);
  return measurement.compileSeconds;
}

} // namespace

llvm::Expected<Results> runBenchmark(const Options& options, const std::atomic<bool>& cancel) {
  auto folder = ScratchFolder::create();
  if (!folder)
    return folder.takeError();
  auto workloads = selectWorkloads(options, *folder);
  if (!workloads)
    return workloads.takeError();
  Results results;
  if (llvm::Error error = describeCompilers(options).moveInto(results.compiler))
    return error;
  results.command = options.commandLine;
  results.machine = describeMachine();
  results.contenders = options.contenders;
  if (options.leaveOneOut)
    if (llvm::Error error = addLeaveOneOut(options, results.contenders))
      return error;

  Progress progress;
  MeasureOptions measuring = options.measuring;
  measuring.cancel = &cancel;
  measuring.onStep = [&](const std::string& what) { progress.step(what); };
  if (!options.yardstick.empty()) {
    progress.start("yardstick");
    if (llvm::Error error = timeYardstick(options, measuring).moveInto(results.yardstickSeconds))
      return error;
  }
  for (const auto& [index, workload] : llvm::enumerate(*workloads)) {
    progress.start(fmt::format("[{}/{}] {}", index + 1, workloads->size(), workload.name));
    auto program = measure(workload, results.contenders, measuring);
    if (!program)
      return program.takeError();
    if (cancel)
      break;
    program->generated = workload.set == generatedSet;
    results.programs.push_back(std::move(*program));
  }
  return results;
}

} // namespace bfaot::bench
