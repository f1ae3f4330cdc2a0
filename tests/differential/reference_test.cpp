// The reference interpreter judges everything else, so its own answers are pinned here.
#include "tests/support/reference.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

using namespace std::string_literals;

TEST(Reference, RunsLoopsAndPassesBytes) {
  EXPECT_EQ(runReference("++++++++[>++++++++<-]>+. a comment +.", "").output, "AB");
  EXPECT_EQ(runReference(",.,.,.", "\0\xff\r"s).output, "\0\xff\r"s);
}

TEST(Reference, WrapsAtEachWidth) {
  EXPECT_EQ(runReference("-", "", {8}).cells.front(), 0xffU);
  EXPECT_EQ(runReference("-", "", {16}).cells.front(), 0xffffU);
  EXPECT_EQ(runReference("-", "", {32}).cells.front(), 0xffffffffU);
  EXPECT_EQ(runReference("-", "", {64}).cells.front(), ~std::uint64_t{0});
  EXPECT_EQ(runReference(",+", "\xff", {8}).cells.front(), 0U);
  EXPECT_EQ(runReference(",+", "\xff", {16}).cells.front(), 256U);
}

TEST(Reference, FollowsTheEndOfInputRule) {
  EXPECT_EQ(runReference("++,", "", {16, Eof::Unchanged}).cells.front(), 2U);
  EXPECT_EQ(runReference("++,", "", {16, Eof::Zero}).cells.front(), 0U);
  EXPECT_EQ(runReference("++,", "", {16, Eof::MinusOne}).cells.front(), 0xffffU);
}

TEST(Reference, ReportsTheTouchedCells) {
  const ReferenceRun run = runReference("<<+>>>++>>", "");
  EXPECT_EQ(run.firstCell, -2);
  EXPECT_EQ(run.cells, (std::vector<std::uint64_t>{1, 0, 0, 2}));
  EXPECT_EQ(run.pointer, 3);
}

TEST(Reference, TellsEndlessFromLong) {
  EXPECT_EQ(runReference("+[]", "").fate, Fate::Endless);
  EXPECT_EQ(runReference("+[--]", "").fate, Fate::Endless);
  EXPECT_EQ(runReference("+[.]", "", {}, 1000).fate, Fate::OutOfSteps);
  EXPECT_EQ(runReference("-[-]", "", {32}, 1000).fate, Fate::OutOfSteps);
}

TEST(Reference, LocatesFaults) {
  const auto fault = [](std::string_view source) {
    const ReferenceRun run = runReference(source, "", {.tapeSize = 2});
    return run.fate == Fate::OffTape ? std::to_string(run.line) + ":" + std::to_string(run.column)
                                     : "none";
  };
  EXPECT_EQ(fault("<<>>+>+>>><<"), "none");
  EXPECT_EQ(fault("[<+>-]"), "none");
  EXPECT_EQ(fault("<+>+<-"), "none");
  EXPECT_EQ(fault("<" + std::string(256, '+')), "none");
  EXPECT_EQ(fault("<+-<+"), "1:5");
  EXPECT_EQ(fault("<+-+"), "1:2");
  EXPECT_EQ(fault("+>+<\n [>]"), "2:4");
  EXPECT_EQ(fault(">>,"), "1:3");
}

} // namespace
} // namespace bfaot::test
