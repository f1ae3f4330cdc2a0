// Progress and color, with standard error on a pseudo-terminal.
#include "compiler/driver/console.h"

#include <gtest/gtest.h>

#include <pty.h>
#include <unistd.h>

namespace bfaot::driver {
namespace {

class OnATerminal : public testing::Test {
protected:
  void SetUp() override {
    int line = -1;
    ASSERT_EQ(openpty(&screen, &line, nullptr, nullptr, nullptr), 0);
    dup2(line, STDERR_FILENO);
    close(line);
  }

  void TearDown() override {
    dup2(realStandardError, STDERR_FILENO);
    close(realStandardError);
    close(screen);
  }

  std::string readUntil(std::string_view ending) const {
    std::string text;
    for (char byte = 0; !text.ends_with(ending) && read(screen, &byte, 1) == 1;)
      text += byte;
    return text;
  }

private:
  int screen = -1;
  int realStandardError = dup(STDERR_FILENO);
};

TEST_F(OnATerminal, ProgressAppearsAndMakesWayForMessages) {
  Console console;
  console.setActivity("working");
  EXPECT_TRUE(readUntil(" s)").starts_with("\rbfaot: working ("));
  console.print("message");
  EXPECT_TRUE(readUntil("message").ends_with("   \rmessage"));
  EXPECT_TRUE(readUntil(" s)").starts_with("\rbfaot: working ("));
  console.endProgress();
  console.print("end");
  EXPECT_TRUE(readUntil("end").ends_with("   \rend"));
}

TEST_F(OnATerminal, ColorIsOnUnlessRefused) {
  setenv("TERM", "xterm", 1);
  unsetenv("NO_COLOR");
  EXPECT_TRUE(usesColor(Color::Auto));
  EXPECT_FALSE(usesColor(Color::Never));
  setenv("NO_COLOR", "1", 1);
  EXPECT_FALSE(usesColor(Color::Auto));
  EXPECT_TRUE(usesColor(Color::Always));
}

} // namespace
} // namespace bfaot::driver
