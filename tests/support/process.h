// Processes and files for tests. Whatever goes wrong here fails the current test.
#pragma once

#include "bench/system/files.h"
#include "bench/system/process.h"

namespace bfaot::test {

using bench::Command;
using bench::ProcessResult;

/// For example `run({.arguments = {BFAOT_COMPILER_PATH, "--run", path}, .input = "abc"})`.
ProcessResult run(const Command& command);

/// Whether PATH has the program.
bool isInstalled(const std::string& program);

std::string readFile(const std::string& path);

class TempFolder {
public:
  TempFolder();

  const std::string& path() const { return folder.path(); }
  std::string path(std::string_view name) const { return folder.path(name); }

  /// Returns the file's path.
  std::string write(std::string_view name, std::string_view bytes) const;
  std::string read(std::string_view name) const { return readFile(path(name)); }
  /// The names of what the folder holds, sorted.
  std::vector<std::string> list() const;

  /// Runs the compiler with this as its working folder.
  ProcessResult bfaot(std::vector<std::string> arguments, std::string input = {}) const;

private:
  bench::ScratchFolder folder;
};

} // namespace bfaot::test
