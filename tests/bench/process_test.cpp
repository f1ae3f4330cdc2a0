// Running processes: streams, statuses, limits and surroundings.
#include "tests/support/process.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

TEST(Process, PassesStreamsAndStatus) {
  const std::string bytes("a\0b", 3);
  const auto result = run({.arguments = {"sh", "-c", "cat; echo no >&2; exit 7"}, .input = bytes});
  EXPECT_EQ(result.out, bytes);
  EXPECT_EQ(result.err, "no\n");
  EXPECT_EQ(result.status, 7);
  EXPECT_FALSE(result.timedOut);
  EXPECT_GT(result.peakBytes, 0U);
}

TEST(Process, StopsAtTheTimeOut) {
  const auto result =
      run({.arguments = {"sleep", "1000"}, .timeoutSeconds = 0.05, .stopSignal = SIGKILL});
  EXPECT_TRUE(result.timedOut);
  EXPECT_EQ(result.signal, SIGKILL);
  EXPECT_EQ(result.status, 128 + SIGKILL);
}

TEST(Process, StopsAFloodOfOutput) {
  const auto result = run({.arguments = {"yes"}, .outputLimit = 4});
  EXPECT_EQ(result.out, "y\ny\n");
  EXPECT_FALSE(result.timedOut);
}

TEST(Process, SetsEnvironmentAndFolder) {
  const TempFolder folder;
  folder.write("file", "text");
  const auto result = run({.arguments = {"sh", "-c", "cat file; echo $NEW ${HOME-unset}"},
                           .environment = {{"NEW", "1"}, {"HOME", std::nullopt}},
                           .folder = folder.path()});
  EXPECT_EQ(result.out, "text1 unset\n");
}

TEST(Process, SaysWhyItCannotStart) {
  const TempFolder folder;
  const std::string path = folder.write("plain", "");
  auto result = bench::runProcess({.arguments = {path}});
  ASSERT_FALSE(result);
  EXPECT_EQ(llvm::toString(result.takeError()), "cannot run '" + path + "': Permission denied");
}

} // namespace
} // namespace bfaot::test
