// The output of --emit=c, where it meets the system and the limits of a C compiler.
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

class CSource : public ExecutableTest {
protected:
  Arguments build(const std::string& source, Arguments flags,
                  const std::string& compiler = "gcc") const {
    flags.emplace_back("--emit=c");
    compile(source, std::move(flags));
    const ProcessResult result =
        runInShell(compiler + " -std=c11 -Wall -Wextra -pedantic -Werror -xc p -o p.exe", {});
    EXPECT_EQ(result.status, 0) << result.err;
    return commandFor(GetParam(), folder.path("p.exe"));
  }
};
INSTANTIATE_TEST_SUITE_P(, CSource, testing::Values(hostTarget()), targetTestName);

using WindowsCSource = CSource;
INSTANTIATE_TEST_SUITE_P(Wine, WindowsCSource, testing::Values(windowsTarget), targetTestName);

TEST_P(WindowsCSource, TranslatesNoByte) {
  const std::string bytes = "a\r\nb\nc\rd\x1a\xff";
  const Arguments program =
      build(std::string(catSource), {"--eof=zero", "--tape-size=1"}, "x86_64-w64-mingw32-gcc");
  EXPECT_EQ(run({program, bytes}).out, bytes);
}

TEST_P(CSource, WritesToATerminalAtOnce) {
  const Channel input;
  Channel terminal(Channel::Kind::Terminal);
  input.send("a");
  const Child child(build(",.+.[]", {}), input, terminal);
  EXPECT_EQ(terminal.receive(2), "ab");
}

TEST_P(CSource, GivesUnreadInputBack) {
  const Arguments program = build(",", {"--io=decimal"});
  folder.write("file", "12abc");
  EXPECT_EQ(runInShell(R"(("$@"; cat) <file)", program).out, "abc");
}

std::string nested(const std::string& start, std::string inside, const std::string& end) {
  for (int level = 0; level < 200; ++level)
    inside.insert(0, start).append(end);
  return inside;
}

/// Clang counts braces. None stands for more than four of the 127 levels that C11 promises.
constexpr const char* strictCompiler = BFAOT_LLVM_TOOLS_DIR "/clang -fbracket-depth=30";

TEST_P(CSource, NestsNoDeeperThanTheStandardPromises) {
  const std::string source = nested(",[.>", "", "<[-]]");
  const std::string input(150, 'a');
  EXPECT_EQ(run({build(source, {}, strictCompiler), input}).out, input);
}

TEST_P(CSource, EveryKindOfBlockWorksInADeepNestThatCannotBeCut) {
  const std::string core = R"(
    let $1 = $0 + 1 {
      repeat 2 {
        write $1
      }
    }
    [1] = 2
    while [1] {
      write $0
      [1] -= 1
    }
    jump 1
  )";
  const std::string source = "bfir 2\nread [0]\nlet $0 = [0] {\ndispatch {\n" +
                             nested("if [0] {\n", core, "} else {\nwrite 48\n}\n") +
                             "write 49\n} arm 1 {\nwrite 50\n}\n}\n";
  const Arguments program = build(source, {"--lang=ir", "-O0"}, strictCompiler);
  EXPECT_EQ(run({program, "a"}).out, "bbaa2");
  EXPECT_EQ(run({program}).out, "012");
}

} // namespace
} // namespace bfaot::test
