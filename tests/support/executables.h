// Checks of real executables, for this machine or for one that a runner emulates.
#pragma once

#include "bench/programs/workload.h"
#include "tests/support/generator/generator.h"
#include "tests/support/process.h"

namespace bfaot::test {

struct Build {
  /// A function gets a host for its streams. C must compile with no warning, and runs under UBSan.
  enum class Way : std::uint8_t { Executable, Function, GccC, ClangC };

  /// For the compiler, beside those of the dialect.
  std::vector<std::string> flags = {};
  /// The command that the executable's path is appended to; empty to run it directly.
  std::vector<std::string> runner = {};
  /// Takes its place for a program that has to be stopped, if it would lose that program's output.
  std::vector<std::string> unbufferedRunner = {};
  /// About the longest that such a program may take to write what the reference did.
  double patienceSeconds = 30;
  Way way = Way::Executable;
};

Build buildFor(const std::string& target);

/// If the case does not compile, the result is that of the compiler.
ProcessResult compileAndRun(const Case& test, const Build& build, double timeoutSeconds = 600);

/// How the executable differs from the reference, or nothing.
std::string checkExecutable(const Case& test, const Build& build);

/// Checks the generated program at a level and an evaluation budget that the seed picks.
void expectRightExecutable(std::uint64_t seed, Build build = {});

/// The rows of ../shared/corpus/manifest.tsv, or none if that folder is not there.
const std::vector<bench::Workload>& corpus();

void expectRightOutput(const bench::Workload& row, const Build& build = {});

} // namespace bfaot::test
