// Compiles with the real compiler, runs the result, and compares.
#include "tests/support/executables.h"

#include "tests/support/differential.h"
#include "tests/support/generator/random.h"
#include "tests/support/targets.h"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>

namespace bfaot::test {
namespace {

constexpr int faultStatus = 3;
constexpr int outOfStepsStatus = 4;

/// A script that makes `program` of `made`. The compiler is $0.
std::string finishingOf(Build::Way way) {
  if (way == Build::Way::Function)
    return "$0 --emit=header --export=program && gcc -I. made " BFAOT_SOURCE_DIR
           "/tests/support/stream_host.c -o program";
  return std::string(way == Build::Way::GccC ? "gcc" : BFAOT_LLVM_TOOLS_DIR "/clang") +
         " -std=c11 -Wall -Wextra -pedantic -Werror -fsanitize=undefined "
         "-fsanitize-undefined-trap-on-error -xc made -o program";
}

/// Makes `program` in the folder. Gives the compiler's result only if it failed.
std::optional<ProcessResult> compile(const TempFolder& folder, const std::string& path,
                                     std::vector<std::string> flags, const Build& build) {
  llvm::append_range(flags, build.flags);
  const bool isDirect = build.way == Build::Way::Executable;
  if (build.way == Build::Way::Function)
    flags.insert(flags.end(), {"--emit=obj", "--export=program"});
  else if (!isDirect)
    flags.emplace_back("--emit=c");
  flags.insert(flags.end(), {path, "-o", isDirect ? "program" : "made"});
  ProcessResult compiled = folder.bfaot(flags);
  if (compiled.status == 0 && !isDirect)
    compiled = run({.arguments = {"sh", "-c", finishingOf(build.way), BFAOT_COMPILER_PATH},
                    .folder = folder.path()});
  if (compiled.status == 0)
    return std::nullopt;
  compiled.err = "the compiler failed: " + compiled.err;
  return compiled;
}

ProcessResult compileAndRunFile(const std::string& path, const std::string& input,
                                std::vector<std::string> flags, const Build& build,
                                double timeoutSeconds) {
  const TempFolder folder;
  if (std::optional<ProcessResult> failure = compile(folder, path, std::move(flags), build))
    return *failure;
  std::vector<std::string> command = build.runner;
  command.push_back(folder.path("program"));
  return run({.arguments = command, .input = input, .timeoutSeconds = timeoutSeconds});
}

/// Stops the program by a signal on which it delivers its output. On a busy machine it may not have
/// got far by then, so it has ever longer to write `wanted` bytes.
ProcessResult compileAndStop(const Case& test, const Build& build, std::size_t wanted) {
  const TempFolder folder;
  if (std::optional<ProcessResult> failure =
          compile(folder, folder.write("case.b", test.source), test.dialect.flags(), build))
    return *failure;
  Command command = {.arguments =
                         build.unbufferedRunner.empty() ? build.runner : build.unbufferedRunner,
                     .input = test.input,
                     .timeoutSeconds = 0.1,
                     .outputLimit = wanted + 1,
                     .stopSignal = SIGTERM};
  command.arguments.push_back(folder.path("program"));
  for (;; command.timeoutSeconds *= 4) {
    ProcessResult result = run(command);
    if (!result.timedOut || result.out.size() >= wanted ||
        4 * command.timeoutSeconds > build.patienceSeconds)
      return result;
  }
}

} // namespace

Build buildFor(const std::string& target) {
  Build build = {{"--target=" + target}, commandFor(target, "")};
  build.runner.pop_back();
  if (target == "wasm32-wasi")
    build.unbufferedRunner = {"node", "--no-warnings",
                              BFAOT_SOURCE_DIR "/tests/support/run_wasi_unbuffered.mjs"};
  return build;
}

ProcessResult compileAndRun(const Case& test, const Build& build, double timeoutSeconds) {
  const TempFolder folder;
  return compileAndRunFile(folder.write("case.b", test.source), test.input, test.dialect.flags(),
                           build, timeoutSeconds);
}

std::string checkExecutable(const Case& test, const Build& build) {
  const ReferenceRun expected = runReference(test.source, test.input, test.dialect, caseSteps);
  const bool ends = expected.fate != Fate::Endless && expected.fate != Fate::OutOfSteps;
  ProcessResult result = ends || test.dialect.maxSteps
                             ? compileAndRun(test, build, 60)
                             : compileAndStop(test, build, expected.output.size());
  Outcome actual{.output = std::move(result.out)};
  if (!ends && result.signal == SIGTERM) {
    if (actual.output.size() < expected.output.size())
      return fmt::format("wrote {} bytes before it was stopped, not {}", actual.output.size(),
                         expected.output.size());
    actual.fate = Fate::OutOfSteps;
  } else if (result.status == outOfStepsStatus && test.dialect.maxSteps) {
    // The trips that the reference made are allowed, and so is the output that they made.
    if (actual.output.size() < expected.output.size())
      return fmt::format("stopped after {} bytes, not {}", actual.output.size(),
                         expected.output.size());
    actual.fate = Fate::OutOfSteps;
  } else if (result.status == 1 && test.dialect.io == Io::Decimal &&
             !result.err.starts_with("the compiler")) {
    actual.fate = Fate::BadInput;
  } else if (result.status == faultStatus && build.way == Build::Way::Function) {
    // A function does not say which fault, or where.
    actual = {expected.fate == Fate::Overflow ? Fate::Overflow : Fate::OffTape, actual.output,
              expected.line, expected.column};
  } else if (result.status == faultStatus) {
    actual.fate = llvm::StringRef(result.err).contains("overflow") ? Fate::Overflow : Fate::OffTape;
    llvm::StringRef place = llvm::StringRef(result.err).split("case.b:").second;
    if (!place.consumeInteger(10, actual.line) && place.consume_front(":"))
      place.consumeInteger(10, actual.column);
  } else if (result.status != 0) {
    return fmt::format("status {}: {}", result.status, result.err);
  }
  return findDifference(expected, actual);
}

void expectRightExecutable(std::uint64_t seed, Build build) {
  Random random(~seed);
  build.flags.push_back(fmt::format("-O{}", random.pick({0, 1, 2, 2, 2, 3})));
  if (!random.oneIn(3))
    build.flags.push_back(fmt::format("--eval-steps={}", random.pick({0, random.between(1, 60)})));
  const Case test = generateCase(seed);
  const auto check = [&](const Case& each) { return checkExecutable(each, build); };
  if (const std::string problem = check(test); !problem.empty())
    ADD_FAILURE() << "seed " << seed << ": " << problem
                  << "\nshrunk: " << describeFailure(test, build.flags, check);
}

const std::vector<bench::Workload>& corpus() {
  static const std::vector<bench::Workload> rows = [] {
    const std::string manifest = BFAOT_SOURCE_DIR "/../shared/corpus/manifest.tsv";
    if (!llvm::sys::fs::exists(manifest))
      return std::vector<bench::Workload>();
    return llvm::ExitOnError("the corpus is broken: ")(bench::loadWorkloads(manifest));
  }();
  return rows;
}

void expectRightOutput(const bench::Workload& row, const Build& build) {
  SCOPED_TRACE(fmt::format("{} {}", row.name, fmt::join(build.flags, " ")));
  const ProcessResult result = compileAndRunFile(
      row.programPath, row.input, {fmt::format("--cell-bits={}", row.cellBits), "--eof=" + row.eof},
      build, 600);
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(findDifference({.output = row.expected.value()}, {.output = result.out}), "");
}

} // namespace bfaot::test
