// Cutting a program into functions, and which of them get LLVM's full effort.
#include "compiler/backend/partition.h"
#include "ir/walk.h"
#include "tests/support/differential.h"

#include <gtest/gtest.h>

namespace bfaot::backend {
namespace {

std::string repeated(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i)
    result += text;
  return result;
}

TEST(Partition, SmallProgramIsOneFunction) {
  const ir::Program program = test::parseCase({",[.-]"});
  EXPECT_EQ(Partition(program, 2).pieces().size(), 1U);
}

TEST(Partition, LongProgramIsCutBetweenItsLoops) {
  const ir::Program program = test::parseCase({repeated(",[.>+<-]>", 2000)});
  const Partition partition(program, 2);
  EXPECT_GT(partition.pieces().size(), 10U);
  std::size_t statements = 0;
  for (const Piece& piece : partition.pieces().drop_front()) {
    EXPECT_LE(ir::weight(piece.statements), 400U);
    statements += piece.statements.size();
  }
  EXPECT_EQ(statements, program.body.size());
}

TEST(Partition, NestIsCutAtItsLimit) {
  const ir::Program program = test::parseCase({repeated("[", 35) + repeated("]", 35)});
  EXPECT_EQ(Partition(program, 0).pieces().size(), 1U);
  EXPECT_EQ(Partition(program, 0, 10).pieces().size(), 4U);
}

TEST(Partition, DeepestLoopGetsFullEffortWhenNotAllCan) {
  const ir::Program program = test::parseCase({repeated(",[.-]", 20'000) + "\n,[,[,[.-]]]"});
  const Partition partition(program, 2);
  EXPECT_EQ(partition.pieces().back().effort, Effort::Full);
  EXPECT_GT(std::ranges::count(partition.pieces(), Effort::Quick, &Piece::effort), 0);

  std::size_t piecesInUnits = 0;
  for (const Unit& unit : partition.units())
    piecesInUnits += unit.pieces.size();
  EXPECT_EQ(piecesInUnits, partition.pieces().size());
}

} // namespace
} // namespace bfaot::backend
