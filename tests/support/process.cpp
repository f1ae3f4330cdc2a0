// Turns the errors of bench/system into test failures.
#include "tests/support/process.h"

#include <gtest/gtest.h>
#include <llvm/Support/Program.h>

#include <algorithm>
#include <filesystem>

namespace bfaot::test {

ProcessResult run(const Command& command) {
  auto result = bench::runProcess(command);
  if (result)
    return std::move(*result);
  ADD_FAILURE() << llvm::toString(result.takeError());
  ProcessResult notStarted;
  notStarted.status = 127;
  return notStarted;
}

bool isInstalled(const std::string& program) {
  return static_cast<bool>(llvm::sys::findProgramByName(program));
}

std::string readFile(const std::string& path) {
  auto bytes = bench::readFile(path);
  if (bytes)
    return std::move(*bytes);
  ADD_FAILURE() << llvm::toString(bytes.takeError());
  return {};
}

TempFolder::TempFolder()
    : folder(llvm::ExitOnError("no test can run: ")(bench::ScratchFolder::create())) {}

std::string TempFolder::write(std::string_view name, std::string_view bytes) const {
  if (llvm::Error error = bench::writeFile(path(name), bytes))
    ADD_FAILURE() << llvm::toString(std::move(error));
  return path(name);
}

std::vector<std::string> TempFolder::list() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path()))
    names.push_back(entry.path().filename().string());
  std::ranges::sort(names);
  return names;
}

ProcessResult TempFolder::bfaot(std::vector<std::string> arguments, std::string input) const {
  arguments.insert(arguments.begin(), BFAOT_COMPILER_PATH);
  return run({.arguments = std::move(arguments), .input = std::move(input), .folder = path()});
}

} // namespace bfaot::test
