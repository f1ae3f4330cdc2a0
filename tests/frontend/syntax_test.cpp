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

/// Where the note after the error points; empty if there is none.
std::string suspectIn(const std::string& text) {
  const std::string all = lower(text);
  return llvm::StringRef(all).split('\n').second.split(": by the lines").first.str();
}

TEST(Brackets, ErrorPointsAtTheOneThatTheLayoutSuggests) {
  for (const auto& [text, place] : {
           std::pair{"+[\n  >+[\n    >+[>+<-\n    <-\n  ]\n  <-\n]", "3:7"},
           {"+[\n  >+[\n    >+[>+<-]]\n    <-\n  ]\n  <-\n]", "3:13"},
           // A line of its own is missing, or there twice.
           {"+[\n\t>+[\n\t\t-\n\t<-\n]", "2:4"},
           {"+[\n  >+[\n    -\n  ]\n  ]\n  <-\n]", "5:3"},
           {"+[\n  >+\n    -\n  ]\n  <-\n]", "4:3"},
           {"+\n[\n  >+\n  [\n    -\n  <[-]\n]\n[\n  -\n]", "4:3"},
           {"++[\n  >++\n    >+<-\n  ]\n  <-\n]", "4:3"},
           // There is no indentation.
           {"+[\n>+[>+<-\n<-\n]", "2:3"},
           {"+[\n>+[>+<-]]\n<-\n]", "2:9"},
           {"+[\n  - smile :]\n  >+<\n]", "2:12"},
           {"+[\n  -  see [1\n  >+<\n]", "2:10"},
       })
    EXPECT_EQ(suspectIn(text), place) << text;
}

TEST(Brackets, ErrorHasNoNoteIfTheLayoutAgreesOrSaysNothing) {
  for (const char* text : {"+[\n  >+[\n    -\n  ]\n  <-\n", "+[\n  -\n]\n]", "+[>[-]<-", "+[-]]"})
    EXPECT_EQ(suspectIn(text), "") << text;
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
