// The table of passes, what the default pipeline makes of whole idioms, and its remarks.
#include "ir/limits.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "passes/thrift.h"
#include "tests/support/differential.h"

#include <gmock/gmock.h>

namespace bfaot::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

ir::Program optimize(const std::string& source, std::uint64_t evalSteps = 0) {
  ir::Program program = parseCase({source});
  passes::runPipeline(program, passes::pipelineFor(2), {.evalSteps = evalSteps});
  return program;
}

std::string optimizedText(const std::string& source, std::uint64_t evalSteps = 0) {
  return ir::toString(optimize(source, evalSteps).body, {8});
}

std::vector<std::string> remarksOn(const std::string& source, std::uint64_t evalSteps = 0) {
  ir::Program program = parseCase({source});
  std::vector<std::string> texts;
  for (const passes::Remark& remark : passes::runPipeline(
           program, passes::pipelineFor(2), {.evalSteps = evalSteps, .collectRemarks = true}))
    texts.push_back(remark.text);
  return texts;
}

TEST(Pipeline, DefaultLevelUsesEveryPassAndLevelZeroNone) {
  EXPECT_THAT(passes::pipelineFor(0), testing::IsEmpty());
  for (const passes::Pass& pass : passes::allPasses()) {
    EXPECT_EQ(passes::findPass(pass.name), &pass);
    EXPECT_THAT(passes::pipelineFor(2), testing::Contains(&pass)) << pass.name;
  }
  for (const unsigned level : {1, 2, 3})
    EXPECT_THAT(passes::pipelineFor(level), testing::Each(testing::NotNull()));
  EXPECT_EQ(passes::findPass("no-such-pass"), nullptr);
}

TEST(Pipeline, ProgramWithoutInputBecomesOneWrite) {
  EXPECT_EQ(optimizedText("++++++++[>++++++++<-]>+>+++[<.+>-]", 1000), "print \"ABC\"\n");
}

TEST(Pipeline, EvaluationLeavesBoundedOutput) {
  const ir::Program program = optimize("+[.]", 100'000'000);
  ASSERT_TRUE(program.body.front().is<ir::Print>());
  EXPECT_LE(program.body.front().as<ir::Print>()->bytes.size(), 1U << 20);
  EXPECT_TRUE(program.body.back().is<ir::Loop>());
}

TEST(Pipeline, NestedCopiesBecomeAProduct) {
  EXPECT_THAT(optimizedText(",>,<[>[->+>+<<]>>[-<<+>>]<<<-]>>."), HasSubstr("[0] * [1]"));
}

TEST(Pipeline, CountingDivisionBecomesADivision) {
  EXPECT_THAT(optimizedText(",>,<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]>>.>."), HasSubstr("[0] / [1]"));
}

TEST(Pipeline, DivisionIsFoundInOtherSpellings) {
  for (const char* loop : {"[->-[>+>>]>[+[-<+>]>+>>]<<<<<]", "[->[->+>>]>[<<+>>[-<+>]>+>>]<<<<<]",
                           "[>>+<-[>]>[-<+>]<<[<]>-]"})
    EXPECT_THAT(remarksOn(std::string(",[>,]<<<<<<<<") + loop + "[.>]").at(1),
                HasSubstr("a division"))
        << loop;
}

TEST(Pipeline, ProvedIfElseNeedsNoGuardAndNoLoop) {
  ir::forEachStmt(optimize(",>+<[>-]>[->>+<]>.").body, [](const ir::Stmt& stmt) {
    EXPECT_FALSE(stmt.is<ir::Loop>() || stmt.is<ir::If>() || stmt.is<ir::Move>());
  });
}

TEST(Pipeline, CounterOfTwoCellsSkipsAhead) {
  const std::string test = "+<[>-]>[->+>[<-]<[<]>[-<+>]]<-";
  const std::string countDown = "+<[>-]>[->>-<]<<->";
  EXPECT_THAT(remarksOn(",>>>,<<" + test + "[+" + countDown + ">>>>+<<<<" + test + "]>>>>."),
              testing::Contains(HasSubstr("skips ahead")));
}

TEST(Remarks, SayWhatEachLoopBecame) {
  EXPECT_THAT(remarksOn("[+[.]],[->+++<]>>>>>>>>>>,<<<<<<<<<[>>>>>>>>>]>."),
              ElementsAre("removed: the cell is zero", "removed with the code around it",
                          "multiplication by a constant: [1] += 3 * [0], then [0] = 0",
                          "scan by 9"));
  EXPECT_THAT(remarksOn("+++[.-]", 1000), ElementsAre("evaluated at compile time"));
}

/// After this nothing is known of the tape.
const std::string unknownTape = ",[>,]<<<<<<<<";

void expectRemark(const std::string& source, const std::string& remark) {
  EXPECT_THAT(remarksOn(unknownTape + source + "[.>]"), testing::Contains(HasSubstr(remark)))
      << source;
}

TEST(Remarks, NameTheArithmeticAndPutItInReadingOrder) {
  expectRemark("[-]", "clear: [0] = 0");
  expectRemark("[-<+>]", "move: [-1] += [0], then [0] = 0");
  expectRemark("[->+>+<<]", "copy: [1] += [0], [2] += [0], then [0] = 0");
  expectRemark(">>>[-]<<<[>[->+>+<<]>>[-<<+>>]<<<-]", "multiplication: ");
  expectRemark("[-->+<]", "exact division: ");
}

TEST(Remarks, ListTheCellsInPlaceOfALongFormula) {
  expectRemark("[->+>+>+>+>+>+>+>+<<<<<<<<]", "copy: changes 9 cells from [0] to [8]");
}

/// Each trip adds every cell to the next, so the last is a polynomial of this degree.
std::string runningSums(int degree) {
  std::string loop = "[->[-]>+";
  for (int cell = 1; cell < degree; ++cell)
    loop += "[->+" + std::string(cell + 1, '<') + "+" + std::string(cell, '>') + "]" +
            std::string(cell, '<') + "[-" + std::string(cell, '>') + "+" + std::string(cell, '<') +
            "]" + std::string(cell + 1, '>');
  return loop + std::string(degree + 1, '<') + "]";
}

TEST(Remarks, NameTheBudgetThatStoppedAPass) {
  expectRemark(runningSums(3), "sum of a series");
  expectRemark(runningSums(4),
               "stays a loop: polynomial-loops ran out of its budget of 3 for the degree");
  // The Fibonacci numbers are no polynomial, whatever the budget.
  expectRemark("[->>>[-]<<[->>+<<]>[-<+>>+<]>[-<+>]<<<]",
               "stays a loop: a cell is not a polynomial");
}

TEST(Remarks, NameShuttles) {
  expectRemark("[->>>>[>>]>+<<<[<<]<<]", "a shuttle: one scan out serves all its trips");
  expectRemark("[->>>>[>>]+[<<]<<]", "a shuttle: each scan goes on from the end of the trail");
}

TEST(Pipeline, OnlyTheFirstVisitWalksAlongATrailThatCellsAreCarriedOver) {
  for (const char* visits : {"[>>>>[>>]>+++<<<[>>>[-<<+>>]<<<<<]>>>.[-]<<<<<,]",
                             "[[->>>>>+<<<<<]>>>>[>[->>+<<]>]>.[-]<<<[<<]<<,]"}) {
    const std::string text = optimizedText(std::string(">>>>,[>>,]<<[<<]<<,") + visits);
    const std::string laterVisits = text.substr(text.rfind("while"));
    EXPECT_THAT(laterVisits, HasSubstr("read")) << text;
    EXPECT_THAT(laterVisits, testing::Not(HasSubstr("scan"))) << text;
  }
}

TEST(Remarks, NameAShuttleThatCarriesACell) {
  EXPECT_THAT(remarksOn(">>>>,[>>,]<<[<<]<<,[->>>>>+<[>[->>+<<]>]>[->>>+<<<]<<<[<<]<<]>>>>[.>]"),
              testing::IsSupersetOf({HasSubstr("a shuttle"), HasSubstr("a carrying scan")}));
}

TEST(Remarks, NameTravellingCounters) {
  expectRemark("[-[->>+<<]>>]", "a travelling counter: an indexed jump");
  expectRemark("[-[->>+<<]+>>]", "a travelling counter: a fill");
  expectRemark("[->>>[-<<+>>]<<<[->>+<<]>>]", "a travelling counter: a block move");
}

TEST(Remarks, NameBothWaysOfAMovingHead) {
  // The head is a gap, the steps left, the steps taken and the value.
  const std::string out = "[->>>[-<<<<+>>>>]<[->+<]<+[->+<]<[->+<]>]";
  const std::string back = "[-<[-]>[-<+>]>[-<+>]<<<<[->>>>+<<<<]>>]";
  EXPECT_THAT(
      remarksOn(unknownTape + out + ">>>[-<+>]<<" + back + "[.>]"),
      testing::Contains(HasSubstr("a moving head: out and back are one indexed access")).Times(2));
}

TEST(Remarks, NameShortScans) {
  expectRemark("[-]+>[-]+>[-]<<[>]<", "a branch: the scan stops within a few cells");
}

TEST(Remarks, NamePeriodicLoops) {
  expectRemark("[->>+<[->->+<<]>[-<+>]<<]", "a division: its cells repeat every 2 trips");
}

TEST(Remarks, NameComparisonsAndDivisions) {
  expectRemark("[->>+<[->-]>[->>+<]<<<]", "a comparison: ");
  expectRemark("[->-[>+>>]>[+[-<+>]>+>>]<<<<<]", "a division with remainder: ");
}

TEST(Remarks, NameTheCasesOfATable) {
  // Each block writes, and leaves the number of the next in the cell before the counter.
  std::string machine = "[";
  for (int block = 1; block <= 8; ++block)
    machine += "->+<[>-]>[-<<<.+.+.+.>" + std::string((block + 1) % 9, '+') + ">>>]<<";
  machine += "[-]<[->+<]>]>";
  expectRemark(machine, "a case of a jump table");
}

TEST(Remarks, NameTheLoopsThatTrainingFindsHot) {
  ir::Program program = parseCase({",[.-],[.-]"});
  const std::vector<passes::Remark> remarks = passes::runPipeline(
      program, passes::pipelineFor(2), {.collectRemarks = true, .trainingInput = "\2z"});
  ASSERT_EQ(remarks.size(), 2U);
  EXPECT_THAT(remarks[0].text, testing::Not(HasSubstr("hot")));
  EXPECT_THAT(remarks[1].text, HasSubstr("hot in a trial run"));
}

TEST(Thrift, GivesALargeProgramEachCostlyPassOnce) {
  const passes::Pass* costly = passes::findPass("ladders");
  for (const std::size_t statements : {std::size_t{10}, passes::budgets::statementsRevisited + 1}) {
    ir::Program program;
    program.body.resize(statements, {ir::Move{1}});
    passes::Thrift thrift;
    EXPECT_TRUE(thrift.allows(costly, program));
    EXPECT_EQ(thrift.allows(costly, program), statements == 10);
    EXPECT_TRUE(thrift.allows(passes::findPass("offsets"), program));
  }
}

TEST(Remarks, NameTheBudgetOfAVeryDeepNest) {
  std::string source = ",";
  for (int depth = 0; depth < 2001; ++depth)
    source.insert(0, ",[").append(",]");
  ir::runOnLargeStack([&] {
    EXPECT_THAT(remarksOn(source).front(),
                HasSubstr("the program is over the budget of 2000 levels of nesting"));
  });
}

TEST(Remarks, SayWhyALoopStayed) {
  EXPECT_THAT(remarksOn(",[.-]"), ElementsAre("stays a loop: it reads or writes"));
  EXPECT_THAT(remarksOn(",[>+<]>."), ElementsAre(HasSubstr("never changes the cell")));
  EXPECT_THAT(remarksOn(",[>,]<[>+<<<<<<<<<<]."), testing::Contains(HasSubstr("moves by -9")));
}

} // namespace
} // namespace bfaot::test
