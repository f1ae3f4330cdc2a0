// How ./dev installs packages, with stand-ins for the tools that it calls.
#include "tests/support/process.h"

#include <gmock/gmock.h>

#include <filesystem>

namespace bfaot::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Dev : public testing::Test {
protected:
  /// No package is installed. `apt` is the script of apt-get, which also logs its arguments.
  ProcessResult dev(const std::string& command, const std::string& apt) const {
    for (const auto& [name, script] :
         std::map<std::string, std::string>{{"apt-get", "echo \"$*\" >>log; " + apt},
                                            {"dpkg-query", "exit 1"},
                                            {"sudo", "exec \"$@\""},
                                            {"sleep", ""},
                                            {"cmake", ""},
                                            {"ctest", ""}})
      std::filesystem::permissions(folder.write(name, "#!/bin/sh\n" + script),
                                   std::filesystem::perms::owner_all);
    return run({.arguments = {BFAOT_SOURCE_DIR "/dev", command},
                .environment = {{"PATH", folder.path() + ":/usr/bin:/bin"}},
                .folder = folder.path()});
  }

  TempFolder folder;
};

TEST_F(Dev, WaitsForEachLockOfApt) {
  const ProcessResult result = dev("build", R"sh([ "$(grep -c "^$1" log)" -lt 3 ] || exit 0
    echo "E: Could not get lock of $1. It is held by process 7" >&2; exit 100)sh");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(std::ranges::count(folder.read("log"), '\n'), 6);
  for (const std::string step : {"update", "install"})
    EXPECT_THAT(result.out, HasSubstr("waiting for apt: Could not get lock of " + step));
}

TEST_F(Dev, ReportsAnyOtherFailureOfAptAtOnce) {
  const ProcessResult result = dev("build", "echo 'E: No such package' >&2; exit 100");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("E: No such package\ndev: could not install"));
  EXPECT_EQ(std::ranges::count(folder.read("log"), '\n'), 2);
}

TEST_F(Dev, InstallsWineChromiumAndZ3ForTheTestsAlone) {
  const std::string forBuilding = dev("build", "").out;
  const std::string forTesting = dev("test", "").out;
  for (const char* package : {"wine", "chromium", "z3"}) {
    EXPECT_THAT(forBuilding, Not(HasSubstr(package)));
    EXPECT_THAT(forTesting, HasSubstr(package));
  }
}

} // namespace
} // namespace bfaot::test
