// --raw-keys on a real pseudo-terminal, under a shell's job control; and --unbuffered.
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"

#include <csignal>
#include <termios.h>
#include <unistd.h>

namespace bfaot::test {
namespace {

class Keys : public ExecutableTest {
protected:
  /// The script has the terminal as its own. The program prompts, and echoes keys up to a zero.
  Child start(const std::string& script, const std::string& source = "+.,[.,]") {
    Arguments command = compile(source, {"--raw-keys", "--tape-size=1"});
    const std::string device = ttyname(terminal.writeEnd);
    command.insert(command.begin(),
                   {"setsid", "sh", "-c", "exec <>" + device + "; set -m; " + script, "sh"});
    return {command, nothing, output};
  }

  void type(std::string_view keys) const {
    ASSERT_EQ(write(terminal.readEnd, keys.data(), keys.size()), std::ssize(keys));
  }

  bool isRaw() const {
    termios settings{};
    EXPECT_EQ(tcgetattr(terminal.writeEnd, &settings), 0);
    const tcflag_t cooked = settings.c_lflag & (ICANON | ECHO);
    EXPECT_TRUE(cooked == 0 || cooked == (ICANON | ECHO));
    return cooked == 0;
  }

  void expectEchoOf(const std::string& key) {
    type(key);
    EXPECT_EQ(output.receive(1), key);
    EXPECT_TRUE(isRaw());
  }

  Channel terminal{Channel::Kind::Terminal};
  Channel nothing;
  Channel output;
};
INSTANTIATE_TEST_SUITE_P(, Keys, testing::Values(hostTarget()), targetTestName);

TEST_P(Keys, ArriveAtOnceAndTheTerminalIsRestoredHoweverTheProgramEnds) {
  const Child shell =
      start(R"(trap : INT; for way in end fault interrupt; do "$@"; echo $?; read go; done)",
            "+.,[.,]-.,[>+]");
  const std::string zero(1, '\0');
  for (const auto& [keys, rest] :
       {std::pair(zero + zero, "\3770\n"), {zero + "x", "\3773\n"}, {"\3", "130\n"}}) {
    ASSERT_EQ(output.receive(1), "\1");
    expectEchoOf("k");
    type(keys);
    EXPECT_EQ(output.receive(std::string_view(rest).size()), rest);
    EXPECT_FALSE(isRaw());
    type("\n");
  }
}

TEST_P(Keys, TheTerminalIsRestoredWhileTheProgramIsSuspended) {
  const Child shell = start(
      R"("$@"; for again in 1 2; do echo stopped; read go; fg >&2; done; echo $?)", "+.,[.,]");
  ASSERT_EQ(output.receive(1), "\1");
  for (int round = 0; round < 2; ++round) {
    expectEchoOf("k");
    type("\032");
    EXPECT_EQ(output.receive(8), "stopped\n");
    EXPECT_FALSE(isRaw());
    type("\n");
    waitUntil("made the terminal raw again", [&] { return isRaw(); });
  }
  type(std::string(1, '\0'));
  EXPECT_EQ(output.receive(), "0\n");
  EXPECT_FALSE(isRaw());
}

TEST_P(Keys, TheTerminalIsRestoredAfterTheShellHasTakenItBack) {
  // A script around the program may obey Ctrl-Z first. Here it is stopped alone to make sure.
  const Child shell = start("cd " + folder.path() + R"(
    sh -c 'echo $$ >job; "$@"; :' sh "$@"; echo stopped; read go; fg >&2; echo $?)");
  ASSERT_EQ(output.receive(1), "\1");
  const pid_t job = std::stoi(folder.read("job"));
  kill(job, SIGTSTP);
  ASSERT_EQ(output.receive(8), "stopped\n");
  kill(-job, SIGTSTP);
  waitUntil("restored the terminal", [&] { return !isRaw(); });
  type("\n");
  waitUntil("made the terminal raw again", [&] { return isRaw(); });
  type(std::string(1, '\0'));
  EXPECT_EQ(output.receive(), "0\n");
  EXPECT_FALSE(isRaw());
}

TEST_P(Keys, OtherInputIsReadAsEver) {
  EXPECT_EQ(compileAndRun(catSource, {"--raw-keys", "--eof=zero"}, "abc").out, "abc");
}

TEST_P(Keys, UnbufferedOutputArrivesWhileTheProgramComputes) {
  const Child child(compile("+.[]", {"--unbuffered"}), nothing, output);
  EXPECT_EQ(output.receive(1), "\1");
}

} // namespace
} // namespace bfaot::test
