// Text on a console of Windows, which Wine puts on a pseudo-terminal.
#include "tests/runtime/child.h"
#include "tests/runtime/executable.h"

#include <termios.h>
#include <unistd.h>

namespace bfaot::test {
namespace {

class Console : public ExecutableTest {
protected:
  termios settings() const {
    termios current{};
    EXPECT_EQ(tcgetattr(terminal.writeEnd, &current), 0);
    return current;
  }

  /// The program has the terminal as its input, and a pipe as its output.
  Child startReading(const std::string& source, Arguments flags) {
    // Wine leaves Ctrl-Z to the terminal, which would take it for a request to suspend.
    termios changed = settings();
    changed.c_cc[VSUSP] = _POSIX_VDISABLE;
    tcsetattr(terminal.writeEnd, TCSANOW, &changed);
    Arguments command = compile(source, std::move(flags));
    command.insert(command.begin(),
                   {"setsid", "sh", "-c", R"(exec "$@" <>"$0")", ttyname(terminal.writeEnd)});
    return {command, nothing, output};
  }

  void type(std::string_view keys) const {
    waitUntil("had Wine take over the terminal",
              [&] { return (settings().c_lflag & ICANON) == 0; });
    ASSERT_EQ(write(terminal.readEnd, keys.data(), keys.size()), std::ssize(keys));
  }

  Channel terminal{Channel::Kind::Terminal};
  Channel nothing;
  Channel output;
};
INSTANTIATE_TEST_SUITE_P(Wine, Console, testing::Values(windowsTarget), targetTestName);

TEST_P(Console, ShowsCharactersThatAreWrittenByteByByte) {
  Channel input;
  input.send("é€\xff#\xe2\x82");
  input.closeWriteEnd();
  const Child child(compile(catSource, {"--eof=zero"}), input, terminal);
  std::string shown = terminal.receive();
  // Wine's console adds escape sequences, which are ASCII.
  std::erase_if(shown, [](char byte) { return (byte & 0x80) == 0 && byte != '#'; });
  EXPECT_EQ(shown, "é€\uFFFD#\uFFFD");
}

TEST_P(Console, ReadsLinesAsUtf8UntilOneStartsWithCtrlZ) {
  Child child = startReading("+.,[.,]", {"--eof=zero"});
  ASSERT_EQ(output.receive(1), "\1");
  type("é€\032\r");
  EXPECT_EQ(output.receive(8), "é€\032\r\n");
  type("\032\r");
  EXPECT_EQ(output.receive(), "");
  EXPECT_EQ(child.finish().status, 0);
}

TEST_P(Console, WithRawKeysCtrlZIsAKey) {
  const Child child = startReading("+.,[.,]", {"--eof=zero", "--raw-keys"});
  ASSERT_EQ(output.receive(1), "\1");
  for (const std::string key : {"\032", "é", "\U0001F600", "k"}) {
    type(key);
    EXPECT_EQ(output.receive(key.size()), key);
  }
}

} // namespace
} // namespace bfaot::test
