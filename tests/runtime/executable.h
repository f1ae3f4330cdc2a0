// The fixture of tests that compile a program for a target and run it.
#pragma once

#include "tests/support/process.h"
#include "tests/support/targets.h"
#include "tests/support/wine.h"

namespace bfaot::test {

using Arguments = std::vector<std::string>;

/// Copies its input if compiled with --eof=zero.
inline constexpr std::string_view catSource = ",[.,]";

/// Far more than a pipe holds, with no zero and no short period.
std::string longText();

/// In place of targets: `--run` as it is, as it turns to its executable early, and as it never
/// does.
inline const Arguments waysToRun = {"usual-run", "replayed-run", "evaluated-run"};

/// The parameter is the target.
class ExecutableTest : public testing::TestWithParam<std::string> {
protected:
  /// Compiles the source as p.bf, and returns the command that runs it.
  Arguments compile(std::string_view source, Arguments flags = {}) const;
  ProcessResult compileAndRun(std::string_view source, Arguments flags = {},
                              std::string input = {}) const;
  /// Runs a shell script in the folder, with the command as "$@".
  ProcessResult runInShell(const std::string& script, Arguments command,
                           std::string input = {}) const;

  TempFolder folder;
};

} // namespace bfaot::test
