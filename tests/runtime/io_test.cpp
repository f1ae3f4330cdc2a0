// Input and output of real executables, on descriptors that behave badly.
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"

#include <future>

namespace bfaot::test {
namespace {

using Io = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Io, testing::ValuesIn(allTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Run, Io, testing::ValuesIn(waysToRun), targetTestName);
INSTANTIATE_TEST_SUITE_P(Wine, Io, testing::Values(windowsTarget), targetTestName);

using LinuxIo = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, LinuxIo, testing::ValuesIn(linuxTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Run, LinuxIo, testing::ValuesIn(waysToRun), targetTestName);

/// Sends a long text through a child that copies it, and calls `meddle` between the parts.
void expectCopied(const Arguments& cat, Channel::Kind kind, void (*meddle)(const Child&)) {
  Channel input(kind);
  Channel output(kind);
  Child child(cat, input, output);
  input.send("a");
  ASSERT_EQ(output.receive(1), "a");
  meddle(child);

  const std::string text = longText();
  const auto sender = std::async(std::launch::async, [&] {
    input.send(text);
    input.closeWriteEnd();
  });
  std::string copy;
  while (copy.size() < text.size() / 2 && !testing::Test::HasFailure()) {
    meddle(child);
    copy += output.receive(33'333);
  }
  copy += output.receive();
  sender.wait();
  EXPECT_TRUE(copy == text) << "got " << copy.size() << " of " << text.size() << " bytes";
  EXPECT_EQ(child.finish().status, 0);
}

TEST_P(Io, CopiesMoreThanItsBuffersHold) {
  const ProcessResult result = compileAndRun(catSource, {"--eof=zero"}, longText());
  EXPECT_EQ(result.status, 0);
  EXPECT_TRUE(result.out == longText());
}

TEST_P(Io, PrintsAConstantLongerThanItsBuffer) {
  const ProcessResult result = compileAndRun("++[>-[>-[>+.<-]<-]<-]");
  std::string expected;
  for (int count = 1; count <= 2 * 255 * 255; ++count)
    expected += static_cast<char>(count);
  EXPECT_TRUE(result.out == expected);
}

TEST_P(Io, ShowsAPromptBeforeItWaits) {
  const Channel input;
  Channel output;
  Child child(compile("+++++++[>+++++++++<-]>.,."), input, output);
  EXPECT_EQ(output.receive(1), "?");
  input.send("y");
  EXPECT_EQ(output.receive(), "y");
  EXPECT_EQ(child.finish().status, 0);
}

TEST_P(Io, WritesToATerminalAtOnce) {
  const Channel input;
  Channel terminal(Channel::Kind::Terminal);
  input.send("a");
  const Child child(compile(",.+.[]"), input, terminal);
  if (GetParam() != windowsTarget) {
    EXPECT_EQ(terminal.receive(2), "ab");
    return;
  }
  // Wine's console adds escape sequences, with neither of these letters in them.
  std::string shown;
  while (!shown.ends_with('b') && shown.size() < 1000) {
    const std::string next = terminal.receive(1);
    ASSERT_NE(next, "") << shown;
    shown += next;
  }
  EXPECT_TRUE(shown.contains("a") && shown.contains("b")) << shown;
}

TEST_P(Io, GivesUnreadInputBack) {
  const std::string text = longText();
  folder.write("file", text);
  const auto outputAndRest = [&](const std::string& source, Arguments flags = {}) {
    return runInShell(R"(("$@"; printf '|'; cat) <file)", compile(source, std::move(flags))).out;
  };
  EXPECT_TRUE(outputAndRest(",.,.") == text.substr(0, 2) + "|" + text.substr(2));
  EXPECT_TRUE(outputAndRest(",,,<+", {"--tape-size=1"}) == "|" + text.substr(3));
  EXPECT_TRUE(outputAndRest("+") == "|" + text);
  // 2 * 255 * 255 bytes are more than the buffer holds.
  EXPECT_TRUE(outputAndRest("++[>-[>-[>,<-]<-]<-]") == "|" + text.substr(130'050));
}

TEST_P(Io, GivesBackWhatADialectOnlyLookedAt) {
  // The CR of the last case is the last byte of a full buffer.
  const std::string filler(65'535, 'x');
  const std::vector<std::tuple<std::string, Arguments, std::string, std::string>> cases = {
      {",", {"--io=decimal"}, "12abc", "abc"},
      {",", {"--io=decimal"}, " abc", "abc"},
      {",", {"--io=decimal", "--newlines=lf"}, "12\r\nabc", "\r\nabc"},
      {",!12x", {"--io=decimal", "--bang-input"}, "abc", "abc"},
      {",", {"--io=utf8", "--cell-bits=16"}, "\xe2\x82xyz", "xyz"},
      {",,", {"--newlines=lf"}, "a\r\n\nb", "\nb"},
      {",,", {"--newlines=lf"}, "a\rb", "b"},
      {"+[,----------]", {"--newlines=lf"}, filler + "\r\nb", "b"},
  };
  for (const auto& [source, flags, input, rest] : cases) {
    folder.write("file", input);
    EXPECT_EQ(runInShell(R"(("$@"; cat) <file)", compile(source, flags)).out, rest) << source;
  }
}

TEST_P(Io, StopsAtItsLimitOfOutput) {
  for (const std::size_t limit : {0, 65'536, 100'000}) {
    const std::string number = std::to_string(limit);
    const ProcessResult result =
        compileAndRun(catSource, {"--eof=zero", "--max-output=" + number}, longText());
    EXPECT_EQ(result.status, 4);
    EXPECT_TRUE(result.out == longText().substr(0, limit)) << result.out.size();
    EXPECT_EQ(result.err, "p.bf: error: stopped at the limit of " + number + " bytes of output\n");
  }
}

TEST_P(Io, ReportsAFullDisk) {
  for (const char* source : {"+.", "+[.]", "+.,"}) {
    const ProcessResult result = runInShell(R"(exec "$@" >/dev/full)", compile(source));
    EXPECT_EQ(result.status, 1) << source;
    EXPECT_EQ(result.err, "p.bf: error: cannot write output: No space left on device\n");
  }
}

TEST_P(Io, LosesNothingOnNonBlockingDescriptorsAndShortWrites) {
  expectCopied(compile(catSource, {"--eof=zero"}), Channel::Kind::NonBlockingPipe,
               [](const Child& child) { child.waitUntilBlocked(); });
}

TEST_P(Io, EndsQuietlyOnAClosedPipe) {
  const Arguments program = compile("+[.]");
  for (const char* script : {R"(exec "$@")", R"(trap '' PIPE; exec "$@")"}) {
    Arguments command = {"sh", "-c", script, "sh"};
    command.insert(command.end(), program.begin(), program.end());
    const Channel input;
    Channel output;
    Child child(command, input, output);
    EXPECT_EQ(output.receive(1), "\1");
    output.closeReadEnd();
    const ProcessResult result = child.finish();
    EXPECT_EQ(result.status, GetParam() == "wasm32-wasi" ? 1 : 128 + SIGPIPE) << script;
    EXPECT_EQ(result.err, "");
  }
}

TEST_P(LinuxIo, LosesNothingToInterruptedCalls) {
  expectCopied(compile(catSource, {"--eof=zero"}), Channel::Kind::InterruptibleSocket,
               [](const Child& child) {
                 child.waitUntilBlocked();
                 child.interrupt();
               });
}

TEST_P(LinuxIo, GivesUnreadInputBackWhenItsReaderGoes) {
  folder.write("file", "abc");
  EXPECT_EQ(runInShell(R"(("$@" | head -c 1; cat) <file)", compile(",[.]")).out, "abc");
}

TEST_P(LinuxIo, ReportsAFailedReadAfterDeliveringItsOutput) {
  const ProcessResult result = runInShell(R"(exec "$@" <.)", compile("+.,."));
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "\1");
  EXPECT_EQ(result.err, "p.bf: error: cannot read input: Is a directory\n");
}

TEST_P(LinuxIo, ReportsAnOutputThatIsNotOpenForWriting) {
  const ProcessResult result = runInShell(R"(exec "$@" 1</dev/null)", compile("+."));
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "p.bf: error: cannot write output: Bad file descriptor\n");
}

TEST_P(LinuxIo, ReportsTheLimitOnFileSize) {
  const ProcessResult result = runInShell(R"(ulimit -f 2; exec "$@" >out)", compile("+[.]"));
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "p.bf: error: cannot write output: File too large\n");
  EXPECT_EQ(folder.read("out"), std::string(1024, '\1'));
}

} // namespace
} // namespace bfaot::test
