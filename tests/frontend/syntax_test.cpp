// Brackets and the nesting limit.
#include "compiler/frontend/brackets.h"
#include "ir/limits.h"
#include "ir/located_error.h"
#include "tests/frontend/parse_helper.h"

#include <gtest/gtest.h>

namespace bfaot::frontend {
namespace {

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

TEST(Brackets, ErrorPointsOutOneThatWasReplacedOrAdded) {
  for (const char* text : {"++\uFF3B>+<-]", "++&#91;>+<-]", "++\u3010>+<-]", "++\x1b[1m+"})
    EXPECT_NE(lower(text).find("\n1:3: th"), std::string::npos) << text;
}

} // namespace
} // namespace bfaot::frontend
