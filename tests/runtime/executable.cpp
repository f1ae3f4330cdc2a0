// Compiles and runs the programs of the runtime's tests.
#include "tests/runtime/executable.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::test {

std::string longText() {
  std::string text;
  for (int number = 0; text.size() < 1'000'000; ++number)
    text += std::to_string(number) + "\xff\r\n";
  return text;
}

Arguments ExecutableTest::compile(std::string_view source, Arguments flags) const {
  folder.write("p.bf", source);
  if (llvm::is_contained(waysToRun, GetParam())) {
    if (GetParam() != "usual-run")
      flags.emplace_back(GetParam() == "replayed-run" ? "--run-steps=60"
                                                      : "--run-steps=999999999999");
    // The runtime leaves alone the signals that a sanitizer has caught.
    flags.insert(flags.begin(), {"env", "-C", folder.path(),
                                 "ASAN_OPTIONS=handle_segv=0:handle_sigbus=0:handle_sigfpe=0",
                                 BFAOT_COMPILER_PATH, "--run", "-w", "p.bf"});
    return flags;
  }
  flags.insert(flags.end(), {"--target=" + GetParam(), "-w", "p.bf", "-o", "p"});
  const ProcessResult result = folder.bfaot(std::move(flags));
  EXPECT_EQ(result.status, 0) << result.err;
  return commandFor(GetParam(), folder.path("p"));
}

ProcessResult ExecutableTest::compileAndRun(std::string_view source, Arguments flags,
                                            std::string input) const {
  return run({.arguments = compile(source, std::move(flags)), .input = std::move(input)});
}

ProcessResult ExecutableTest::runInShell(const std::string& script, Arguments command,
                                         std::string input) const {
  command.insert(command.begin(), {"sh", "-c", script, "sh"});
  return run({.arguments = std::move(command), .input = std::move(input), .folder = folder.path()});
}

} // namespace bfaot::test
