// Opens pages in headless Chromium, and runs the checks of checks.js in them.
#include "tests/support/process.h"

#include <gmock/gmock.h>

namespace bfaot::page {
namespace {

constexpr const char* threeFates = "[never]\n,[\n>,[->+++<]>.<<\n,]";
constexpr const char* timesSeven = ",[->+++++++<]>.";

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int count = 0; count < times; ++count)
    all += text;
  return all;
}

class Browser : public testing::Test, public test::TempFolder {
protected:
  void SetUp() override {
    if (!test::isInstalled("chromium"))
      GTEST_SKIP() << "chromium is not installed";
  }

  void compile(const std::string& name, const std::string& source,
               std::vector<std::string> flags = {}) const {
    write(name, source);
    flags.insert(flags.end(), {"--emit=html", "-o", "page.html", name});
    const test::ProcessResult result = bfaot(flags);
    EXPECT_EQ(result.status, 0) << result.err;
  }

  /// `checks` is a list in JavaScript. They run in turn on the same page.
  void expectToPass(const std::string& checks, const std::string& window = "1400,800") const {
    write("checked.html", read("page.html") + "<script type=module>" +
                              test::readFile(BFAOT_SOURCE_DIR "/tests/page/checks.js") + "run(" +
                              checks + ")</script>");
    // Chromium's sandbox does not start as root, nor in most containers.
    const test::ProcessResult result = test::run(
        {.arguments = {"chromium", "--headless", "--no-sandbox", "--disable-gpu",
                       "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
                       "--user-data-dir=" + path("profile"), "--window-size=" + window,
                       "--dump-dom", "file://" + path("checked.html")}});
    EXPECT_THAT(result.out, testing::HasSubstr(">passed</html>")) << result.err;
  }
};

TEST_F(Browser, PickingInAnyPaneMarksAndScrollsTheOthers) {
  compile("p.bf", repeated(",.\n", 200) + timesSeven, {"--eof=zero"});
  expectToPass("['picking']");
}

TEST_F(Browser, ShowsFatesAndPassesAndObeysKeysInANarrowWindow) {
  compile("p.bf", threeFates);
  expectToPass("['colours', 'keyboard', 'passes', 'narrow']", "500,700");
}

TEST_F(Browser, TrainingMakesHotLoopsStandOut) {
  write("input", "\x02\xff");
  compile("p.bf", ",[.-],[>.<-]", {"--train=input"});
  expectToPass("['heat']");
}

TEST_F(Browser, SourceAndFileNameStayText) {
  compile("<img src=x>&amp;.bf", "</script><img src=x><!--{{script}}\r\n\xe9😀\x01,[.,]");
  expectToPass("['text']");
}

TEST_F(Browser, LinksTheEndOfALineOfTwoMegabytes) {
  compile("p.bf", repeated(".", 1000) + repeated("comment ", 250'000) + timesSeven);
  expectToPass("['large']");
}

TEST_F(Browser, LinksIrTextByItsSpans) {
  // The `write` spans the inner loop, but is no part of it.
  compile("p.bfir", R"(bfir 2
while [0] {  @7:2-9:1
  write [0]  @7:2-9:1
  while [1] {  @8:1-8:3
    read [1]  @8:2
  }
}
)",
          {"-O0"});
  expectToPass("['irSource']");
}

} // namespace
} // namespace bfaot::page
