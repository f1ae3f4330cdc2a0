// What real executables do when they are asked to stop.
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

class Signals : public ExecutableTest {
protected:
  /// The program writes a 0, reads an "a", writes `expected` and computes until the signal comes.
  static void expectEndless(const Arguments& program, int signal, const std::string& expected,
                            const std::string& report = "") {
    const Channel input;
    Channel output;
    Child child(program, input, output);
    ASSERT_EQ(output.receive(1), std::string(1, '\0'));
    input.send("a");
    child.waitUntilComputing();
    child.signal(signal);
    EXPECT_EQ(output.receive(), expected);
    const ProcessResult result = child.finish();
    EXPECT_EQ(result.signal, signal);
    EXPECT_TRUE(report.empty() ? result.err.empty() : result.err.contains(report)) << result.err;
  }
};
INSTANTIATE_TEST_SUITE_P(, Signals, testing::ValuesIn(linuxTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Run, Signals, testing::ValuesIn(waysToRun), targetTestName);

TEST_P(Signals, DeliverTheOutputSoFar) {
  Arguments program = compile(".,.+.[]");
  program.insert(program.begin(), {"sh", "-c", R"(ulimit -c 0; exec "$@")", "sh"});
  std::vector<int> signals = {SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1};
  // qemu reports those that dump core, and renumbers the real-time ones.
  if (!llvm::is_contained(otherTargets(), GetParam()))
    signals.insert(signals.end(),
                   {SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGSEGV, SIGUSR2, SIGPIPE,
                    SIGXCPU, SIGVTALRM, SIGPROF, SIGIO, SIGPWR, SIGSYS, SIGRTMIN, SIGRTMAX});
  for (const int signal : signals) {
    SCOPED_TRACE(signal);
    expectEndless(program, signal, "ab");
  }
}

TEST_P(Signals, EndlessLoopsStayEndlessAtEveryLevel) {
  for (const char* level : {"-O0", "-O1", "-O2", "-O3"}) {
    // "a" is odd, so steps of two never reach zero.
    for (const std::string loop : {"[]", "[--]", "[>+<]", "[[-]+]"}) {
      SCOPED_TRACE(loop + level);
      expectEndless(compile(".,." + loop + ".", {level}), SIGINT, "a");
    }
  }
}

TEST_P(Signals, DeliverTheProfile) {
  expectEndless(compile(".,.[>+<]", {"--profile"}), SIGINT, "a", "100.0%  [>+<]");
}

TEST_P(Signals, EndAWaitForInput) {
  const Channel input;
  Channel output;
  Child child(compile("+.,."), input, output);
  ASSERT_EQ(output.receive(1), "\1");
  child.waitUntilBlocked();
  child.signal(SIGTERM);
  EXPECT_EQ(output.receive(), "");
  EXPECT_EQ(child.finish().signal, SIGTERM);
}

// timeout(1) sends its signal twice.
TEST_P(Signals, NeitherRepeatNorDropBytesOfAWriteUnderWay) {
  const Channel input;
  Channel output;
  // Counts from 250 down to 1, for ever. No pipe holds a whole number of rounds.
  Child child(compile("+[>------[.-]<]"), input, output);
  output.waitForBytes();
  child.waitUntilBlocked();
  child.signal(SIGTERM);
  child.signal(SIGTERM);
  const std::string bytes = output.receive();
  EXPECT_EQ(child.finish().signal, SIGTERM);
  EXPECT_GE(bytes.size(), 1U << 16);
  for (std::size_t index = 0; index < bytes.size(); ++index)
    ASSERT_EQ(bytes[index], static_cast<char>(250 - index % 250)) << index;
}

TEST_P(Signals, EndAProgramWhoseReaderTakesNothing) {
  const Channel input;
  Channel output;
  Child child(compile("+[.]"), input, output);
  output.waitForBytes();
  child.signal(SIGTERM);
  EXPECT_EQ(child.finish().signal, SIGTERM);
}

TEST_P(Signals, StayIgnoredIfTheyWere) {
  Arguments command = compile("+.,.");
  command.insert(command.begin(), {"sh", "-c", R"(trap '' HUP; exec "$@")", "sh"});
  const Channel input;
  Channel output;
  Child child(command, input, output);
  ASSERT_EQ(output.receive(1), "\1");
  // The last three are ignored by default.
  for (const int signal : {SIGHUP, SIGWINCH, SIGCHLD, SIGURG})
    child.signal(signal);
  input.send("a");
  EXPECT_EQ(output.receive(), "a");
  EXPECT_EQ(child.finish().status, 0);
}

} // namespace
} // namespace bfaot::test
