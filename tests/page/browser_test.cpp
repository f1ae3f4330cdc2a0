// Opens pages in headless Chromium, and runs the checks of checks.mjs in them.
#include "tests/support/process.h"

#include <fmt/core.h>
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
    if (!test::isInstalled("chromium") || !test::isInstalled("node"))
      GTEST_SKIP() << "chromium or node is not installed";
  }

  void compile(const std::string& name, const std::string& source,
               std::vector<std::string> flags = {}) const {
    write(name, source);
    flags.insert(flags.end(), {"--emit=html", "-o", "page.html", name});
    const test::ProcessResult result = bfaot(flags);
    EXPECT_EQ(result.status, 0) << result.err;
  }

  /// The checks run in turn on the same page.
  void expectToPass(std::vector<std::string> checks) const {
    checks.insert(checks.begin(), {"node", BFAOT_SOURCE_DIR "/tests/page/checks.mjs"});
    const test::ProcessResult result = test::run({.arguments = checks, .folder = path()});
    EXPECT_EQ(result.out + result.err, "passed\n");
  }
};

TEST_F(Browser, PickingInAnyPaneMarksAndScrollsTheOthers) {
  compile("p.bf", repeated(",.\n", 200) + timesSeven, {"--eof=zero"});
  expectToPass({"picking"});
}

TEST_F(Browser, ShowsFatesAndPassesAndObeysKeys) {
  compile("p.bf", threeFates);
  expectToPass({"colours", "keyboard", "passes", "markedLines", "listOfKeys", "narrow"});
}

TEST_F(Browser, TrainingMakesHotLoopsStandOut) {
  write("input", "\x02\x01\xff");
  compile("p.bf", ",[.-],[>,[>.[-]>.[-]<<-]<-]", {"--train=input"});
  expectToPass({"heat"});
}

TEST_F(Browser, ALoopThatBecameConstantsMarksNoneOfItsNeighbours) {
  compile("p.bf", test::readFile(BFAOT_SOURCE_DIR "/docs/examples/triangle.bf"),
          {"--eval-steps=0"});
  expectToPass({"neighbours"});
}

TEST_F(Browser, ARepeatedLoopLeadsToTheCodeThatItShares) {
  // A small loop would stay in place.
  compile("p.bf", repeated(",[>,[.-][.]>,[->+++<]>." + repeated(",.", 8) + "<<<-]\n", 6000));
  expectToPass({"copies"});
}

TEST_F(Browser, MarksPassesWhoseChangesAreCutShort) {
  compile("p.bf", repeated(timesSeven, 1000) + ",[.,]" + timesSeven, {"-O1"});
  expectToPass({"passesPastTheCut"});
}

TEST_F(Browser, SelectsCopiesAndKeepsItsPlaceInLongPanes) {
  std::string source;
  for (int line = 0; line < 3000; ++line)
    source += fmt::format("line {:04} {} which is long enough to wrap in a pane of this width\n",
                          line, line % 20 == 0 ? ",[.-]" : "");
  compile("p.bf", source);
  expectToPass({"shiftClick", "shiftClickFromALoop", "dragThatScrolls", "wholePanes", "resizing"});
}

TEST_F(Browser, FoldsTheRunsOfAGeneratedSource) {
  const std::string there(784, '>');
  const std::string back(784, '<');
  compile("p.bf", repeated(std::string(6500, '>') + std::string(6500, '<'), 1000) + ",[-" + there +
                      "+" + back + "]" + there + ".");
  expectToPass({"folds"});
}

TEST_F(Browser, SourceAndFileNameStayText) {
  compile("<img src=x>&amp;.bf", "</script><img src=x><!--{{script}}\r\n\xe9😀\x01,[.,]");
  expectToPass({"text"});
}

TEST_F(Browser, LinksTheEndOfALineOfTwoMegabytes) {
  compile("p.bf", repeated(".", 1000) + repeated("comment ", 250'000) + timesSeven);
  expectToPass({"large"});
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
  expectToPass({"irSource"});
}

} // namespace
} // namespace bfaot::page
