// From commands to IR: runs, spans, checks, tallies and dumps.
#include "tests/frontend/parse_helper.h"

#include <gtest/gtest.h>

namespace bfaot::frontend {
namespace {

TEST(Lowering, MakesAStatementOfEachRun) {
  EXPECT_EQ(lowerWithSpans("++ +-\n>>[<,.]"), R"([0] += 3  @1:1-1:4
[0] -= 1  @1:5
move 2  @2:1-2:2
while [0] {  @2:3-2:7
  move -1  @2:4
  read [0]  @2:5
  write [0]  @2:6
}
)");
}

TEST(Lowering, EndsARunWithItsLine) {
  EXPECT_EQ(lower("++\n+"), "[0] += 2\n[0] += 1\n");
}

TEST(Lowering, WrapsRunsToTheWidth) {
  EXPECT_EQ(lower(std::string(259, '+')), "[0] += 3\n");
  EXPECT_EQ(lower(std::string(259, '+'), {.machine = {{16}}}), "[0] += 259\n");
}

TEST(Lowering, HashIsACommentUnlessAskedFor) {
  EXPECT_EQ(lower("+#!+"), "[0] += 2\n");
  EXPECT_EQ(lowerWithSpans("+#+", {.debugHash = true}),
            "[0] += 1  @1:1\ndump [0]  @1:2\n[0] += 1  @1:3\n");
}

TEST(Checks, ComeBeforeTheFirstUseAfterEachMove) {
  EXPECT_EQ(lowerWithSpans("++.>[-.>]<>.", withTapeSize(9)), R"(check [0]  @1:1
[0] += 2  @1:1-1:2
write [0]  @1:3
move 1  @1:4
check [0]  @1:5
while [0] {  @1:5-1:9
  [0] -= 1  @1:6
  write [0]  @1:7
  move 1  @1:8
  check [0]  @1:9
}
move -1  @1:10
move 1  @1:11
write [0]  @1:12
)");
}

TEST(Checks, SpareCommandsThatCancel) {
  EXPECT_EQ(lower("<+>+<-", withTapeSize(9)), "move -1\nmove 1\ncheck [0]\n[0] += 1\nmove -1\n");
  const std::string fullCircle = "<" + std::string(256, '+');
  EXPECT_EQ(lower(fullCircle, withTapeSize(9)), "move -1\n");
  EXPECT_EQ(lower(fullCircle, withTapeSize(9, 16)), "move -1\ncheck [0]\n[0] += 256\n");
}

TEST(Checks, OnTheDefaultTapeFollowOnlyLongJumps) {
  const std::string half(32768, '>');
  EXPECT_EQ(lower(half + half + "."), "move 65536\nwrite [0]\n");
  EXPECT_EQ(lower(half + "\n" + half + ">.."),
            "move 32768\nmove 32769\ncheck [0]\nwrite [0]\nwrite [0]\n");
  EXPECT_EQ(lower("[" + std::string(70000, '<') + "]"),
            "while [0] {\n  move -70000\n  check [0]\n}\n");
}

TEST(Tallies, StayOutOfALoopThatCanBeSolved) {
  EXPECT_EQ(lower("[[---]--]", {.profile = true}), R"(check [0]
tally 0 entries += [0] != 0
while [0] {
  tally 0 trips += 1
  tally 1 entries += [0] != 0
  tally 1 trips += -85 * [0]
  while [0] {
    [0] -= 3
  }
  [0] -= 2
}
)");
}

TEST(Tallies, CountEachTripOfOtherLoops) {
  for (const char* loop : {"[--]", "[->]", "[-.]", "[]"})
    EXPECT_NE(lower(loop, {.profile = true}).find("  tally 0 trips += 1\n"), std::string::npos);
}

TEST(Tallies, ComeWithEachLoopsPlaceAndCommands) {
  const std::string text = "[a [-] b\n" + std::string(50, '>') + "]";
  const auto loops = *llvm::cantFail(parse({"t.bf", text}, {.profile = true})).profiledLoops;
  ASSERT_EQ(loops.size(), 2U);
  EXPECT_EQ(loops[0].text, "[[-]>×50]");
  EXPECT_EQ(loops[0].span, (ir::Span{{1, 1}, {2, 51}}));
  EXPECT_EQ(loops[1].text, "[-]");
}

} // namespace
} // namespace bfaot::frontend
