// Cutting a program into functions, and which of them get LLVM's full effort.
#include "compiler/backend/partition.h"
#include "ir/limits.h"
#include "ir/text/parser.h"
#include "ir/verifier.h"
#include "ir/walk.h"
#include "tests/support/differential.h"

#include <gtest/gtest.h>

#include <set>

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

ir::Program programOf(const std::string& statements) {
  return llvm::cantFail(ir::parseProgram("bfir 2\n" + statements));
}

/// A piece is a function, so it must be valid IR with nothing around it.
void expectCutIntoClosedPieces(const std::string& statements) {
  const ir::Program program = programOf(statements);
  const Partition partition(program, 2);
  EXPECT_GT(partition.pieces().size(), 2U);
  for (const Piece& piece : partition.pieces()) {
    ir::Program alone;
    alone.body = piece.statements.vec();
    EXPECT_EQ(llvm::toString(ir::verify(alone)), "");
  }
}

const std::string heavyCode = repeated("write [0]\n", 500);

TEST(Partition, ValueStaysInTheFunctionThatNamesIt) {
  const std::string uses = repeated("while [0] {\n" + heavyCode + "write $0\n}\n", 2);
  expectCutIntoClosedPieces("let $0 = [0] {\n" + uses + "}\n");
  expectCutIntoClosedPieces("survey $0 = blank [0] by 1 limit 9 {\n" + uses + "}\n");
  expectCutIntoClosedPieces("let $0 = [0] {\n" + heavyCode + "let $0 = $0 + 1 {\n" + uses +
                            "}\n}\n");
}

TEST(Partition, GotoStaysInTheFunctionOfItsPlace) {
  expectCutIntoClosedPieces("place &0 = [0] {\n" + heavyCode + "place &1 = [1] {\n" + heavyCode +
                            "goto [0] = &0\n" + heavyCode + "}\n}\n");
}

TEST(Partition, JumpStaysInTheFunctionOfItsDispatch) {
  const std::string arm = heavyCode + "while [0] {\n" + heavyCode + "jump [1]\n}\n";
  expectCutIntoClosedPieces("dispatch {\n" + arm + "} arm 1 {\ndispatch {\n" + arm +
                            "}\njump 0\n}\n");
}

TEST(Partition, CodeThatHidesANameIsFreeToLeave) {
  const ir::Program program =
      programOf("let $0 = [0] {\n" + repeated("let $0 = [1] {\nwrite $0\n}\n", 500) + "}\n");
  EXPECT_LT(Partition(program, 2).pieces()[Partition::root].weight, 20U);
}

/// Of a program of these pieces, each of them too heavy to share a function with the next.
std::size_t functionsFor(const std::vector<std::string>& lastStatements) {
  std::string text;
  for (const std::string& last : lastStatements)
    text += "while [0] {\n" + repeated("write [0]\n", 150) + last + "\n}\n";
  const ir::Program program = programOf(text);
  const Partition partition(program, 2, UINT_MAX, /*joinsTwins=*/true);
  EXPECT_EQ(partition.pieces().size(), lastStatements.size() + 1);
  std::set<std::string> called;
  for (std::size_t piece = 1; piece < partition.pieces().size(); ++piece)
    called.insert(partition.functionName(piece));
  std::set<std::string> compiled;
  for (const Unit& unit : partition.units())
    for (const std::size_t piece : unit.pieces)
      EXPECT_TRUE(piece == Partition::root ||
                  compiled.insert(partition.functionName(piece)).second);
  EXPECT_EQ(compiled, called);
  return compiled.size();
}

TEST(Partition, EqualPiecesAreCompiledOnce) {
  EXPECT_EQ(functionsFor({"read [0] @1:1", "read [1]", "read [0] @2:1"}), 2U);
}

TEST(Partition, PiecesThatDifferInAnythingStayApart) {
  EXPECT_EQ(functionsFor({R"(print "a")", R"(print "b")"}), 2U);
  EXPECT_EQ(functionsFor({"scan [0] by 1", "scan [0] by 2"}), 2U);
  EXPECT_EQ(functionsFor({"check [0] @1:1", "check [0] @2:1"}), 2U);
}

TEST(Partition, NoEffortGoesToAFewOfManyEqualGuesses) {
  const auto anyFull = [](int loops) {
    const ir::Program program = test::parseCase({repeated(",[.-]", loops)});
    return Partition(program, 2).units().front().effort == Effort::Full;
  };
  EXPECT_TRUE(anyFull(3'000));
  EXPECT_FALSE(anyFull(20'000));
}

TEST(Partition, NoEffortGoesToANestTooDeepToRank) {
  ir::runOnLargeStack([] {
    const ir::Program program = test::parseCase({repeated("[.", 3000) + repeated("-]", 3000)});
    EXPECT_EQ(Partition(program, 2).units().front().effort, Effort::Quick);
  });
}

TEST(Partition, ChecksThatNameNoPositionHaveTwins) {
  const std::string piece = "while [0] {\n" + repeated("write [0]\n", 150);
  const ir::Program program =
      programOf(piece + "check [1] @1:1\n}\n" + piece + "check [1] @2:1\n}\n");
  const Partition partition(program, 2, UINT_MAX, /*joinsTwins=*/true, /*namesFaults=*/false);
  EXPECT_EQ(partition.pieces().back().twinOf, 1U);
}

TEST(Partition, IdiomOfQuickCodeIsOneOptimizedFunction) {
  std::string text = "let $0 = [0] {\n";
  for (int cell = 0; cell < 100; ++cell)
    text += "read [" + std::to_string(cell) + "]\nscan [0] by 3\nif $0 {\nread [0]\n}\n";
  const ir::Program program = programOf(text + "}\n");
  // Level 0 has no budget, so all the rest is quick.
  const Partition partition(program, 0, UINT_MAX, /*joinsTwins=*/true);
  const ir::Block& body = program.body.front().as<ir::Let>()->body;
  const std::optional<std::size_t> scan = partition.calledAt(body[1], Partition::root);
  ASSERT_TRUE(scan);
  EXPECT_EQ(partition.pieces()[*scan].effort, Effort::Full);
  EXPECT_EQ(partition.calledAt(body[4], Partition::root), scan);
  EXPECT_FALSE(partition.calledAt(body[2], Partition::root)) << "it needs the name";
}

TEST(Partition, SlowestUnitsComeFirst) {
  const ir::Program program = test::parseCase({repeated(",[.-]", 20'000) + ",[,[.-]]"});
  const std::vector<Unit> units = Partition(program, 2).units();
  EXPECT_EQ(units.front().effort, Effort::Full);
  EXPECT_TRUE(std::ranges::is_sorted(
      units, std::greater{}, [](const Unit& unit) { return std::pair(unit.effort, unit.weight); }));
}

TEST(Partition, MeasuredHeatWinsOverDepth) {
  const auto effortOfLastLoop = [](const std::string& mark) {
    const std::string work = repeated("write [0]\n", 150);
    const ir::Program program =
        programOf(repeated("while [0] {\nwhile [1] {\n" + work + "}\n}\n", 100) + "while [0] {\n" +
                  mark + work + "}\n");
    return Partition(program, 2).pieces().back().effort;
  };
  EXPECT_EQ(effortOfLastLoop(""), Effort::Quick);
  EXPECT_EQ(effortOfLastLoop("heat 5\n"), Effort::Full);
}

} // namespace
} // namespace bfaot::backend
