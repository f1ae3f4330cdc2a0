// Brackets, the nesting limit and Ook!.
#include "compiler/frontend/brackets.h"
#include "ir/limits.h"
#include "ir/located_error.h"
#include "tests/frontend/parse_helper.h"

#include <gtest/gtest.h>

namespace bfaot::frontend {
namespace {

constexpr Options ook = {.language = Language::Ook};

std::string hintFor(const std::string& text) {
  std::string hint = "no error";
  llvm::handleAllErrors(parseBrainfuck(text).takeError(),
                        [&](const ir::LocatedError& error) { hint = error.hint; });
  return hint;
}

TEST(Brackets, UnmatchedOnesAreLocated) {
  EXPECT_EQ(lower("+\n [[]"), "2:2: unmatched '[': this loop is never closed");
  EXPECT_EQ(lower("[]]["), "1:3: unmatched ']': no loop is open here");
}

TEST(Brackets, NestUpToTheLimit) {
  ir::runOnLargeStack([] {
    const std::string nest = std::string(maxLoopDepth, '[') + std::string(maxLoopDepth, ']');
    EXPECT_TRUE(lower(nest).starts_with("while"));
    EXPECT_EQ(lower("[" + nest + "]"), "1:10001: loops are nested deeper than the limit of 10000");
  });
}

TEST(Brackets, ErrorPointsOutAPossibleTrailByte) {
  // The long vowel mark of Shift-JIS ends in the byte of '['.
  EXPECT_EQ(hintFor("[\n\x81[ -]"),
            "the bracket at 2:2 may be the trail byte of a Shift-JIS or GBK "
            "character; if so, save the file as UTF-8");
  EXPECT_NE(hintFor("\xB0]"), "");
  EXPECT_EQ(hintFor("caf\u00e9["), "");
  EXPECT_EQ(hintFor("caf\xE9 ["), "");
}

TEST(Ook, MeansTheSameAsBrainfuck) {
  EXPECT_EQ(
      lower("Ook. Ook? Ook? Ook. Ook. Ook. Ook! Ook! Ook! Ook. Ook. Ook! Ook! Ook? Ook? Ook!", ook),
      lower("><+-.,[]"));
}

TEST(Ook, TakesAnySpacingAndIgnoresOtherText) {
  EXPECT_EQ(lowerWithSpans("Ook.Ook. [Ook-] Ook!\r\n\tOok. Ook", ook),
            "[0] += 1  @1:1-1:8\nwrite [0]  @1:17-2:5\n");
}

TEST(Ook, ErrorsAreLocated) {
  EXPECT_EQ(lower("Ook. Ook.\n Ook!", ook), "2:2: this last word has no partner");
  EXPECT_EQ(lower("Ook. Ook. Ook? Ook?", ook), "1:11: 'Ook? Ook?' is not a command");
  EXPECT_EQ(lower("Ook! Ook?", ook), "1:1: unmatched 'Ook! Ook?': this loop is never closed");
  EXPECT_EQ(lower("Ook? Ook!", ook), "1:1: unmatched 'Ook? Ook!': no loop is open here");
}

TEST(Ook, HasTheDebugHash) {
  EXPECT_EQ(lower("Ook. Ook. #", {.language = Language::Ook, .debugHash = true}),
            "[0] += 1\ndump [0]\n");
}

} // namespace
} // namespace bfaot::frontend
