// A private prefix and server, which no other use of Wine on the machine shares.
#include "tests/support/wine.h"

#include "tests/support/process.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

class Wine {
public:
  Wine() {
    // The server stays between programs, but not for long if the tests are killed.
    start("wineserver", "-p60");
    start("wine", "wineboot");
  }

  ~Wine() {
    for (const char* killThenWait : {"-k", "-w"})
      llvm::consumeError(bench::runProcess({command("wineserver", killThenWait)}).takeError());
  }

  std::vector<std::string> command(const std::string& tool, const std::string& argument) const {
    // The overrides keep Wine from fetching .NET and a browser, and from writing to the user's
    // menus.
    return {"env",
            "--unset=DISPLAY",
            "--unset=WAYLAND_DISPLAY",
            "--unset=XDG_RUNTIME_DIR",
            "HOME=" + folder.path(),
            "TMPDIR=" + folder.path(),
            "WINEPREFIX=" + folder.path(),
            "WINEDEBUG=-all",
            "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
            "LC_ALL=C.UTF-8",
            tool,
            argument};
  }

private:
  void start(const std::string& tool, const std::string& argument) const {
    const ProcessResult result = run({command(tool, argument)});
    EXPECT_EQ(result.status, 0) << tool << ": " << result.err;
  }

  TempFolder folder;
};

} // namespace

std::vector<std::string> underWine(const std::string& path) {
  static const Wine wine;
  return wine.command("wine", path);
}

} // namespace bfaot::test
