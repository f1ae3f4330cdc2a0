// The interpreter, on the statements that no source command maps to.
#include "ir/interpreter.h"
#include "ir/text/parser.h"

#include <gtest/gtest.h>

namespace bfaot::ir {
namespace {

Execution execute(const std::string& text, std::string_view input = "") {
  return interpret(llvm::cantFail(parseProgram("bfir 2\n" + text)), input, 1000);
}

TEST(Interpreter, AssignmentReadsBeforeItStores) {
  EXPECT_EQ(
      execute("read [0]\nread [1]\n[0] = [1], [1] = [0]\nwrite [0]\nwrite [1]\n", "ab").output,
      "ba");
}

TEST(Interpreter, ScanMarksTheCellsThatItPasses) {
  EXPECT_EQ(execute("data [0] = 65 0 66 0 67\nscan [0] by 2 until 67 mark 32\n"
                    "write [-4]\nwrite [-2]\nwrite [0]\n")
                .output,
            "abC");
}

TEST(Interpreter, GotoPutsTheNamedCellAtItsOffset) {
  EXPECT_EQ(execute("data [0] = 97 98 99 100\nplace &0 = [3] {\nmove -300\ngoto [2] = &0\n}\n"
                    "write [0]\n")
                .output,
            "b");
}

TEST(Interpreter, InnerPlaceHidesAnOuterOneUntilItEnds) {
  EXPECT_EQ(execute("data [0] = 97 98\nplace &0 = [0] {\nplace &0 = [1] {\ngoto [0] = &0\n}\n"
                    "write [0]\ngoto [0] = &0\nwrite [0]\n}\n")
                .output,
            "ba");
}

TEST(Interpreter, LetComputesEveryValueBeforeItNamesAny) {
  EXPECT_EQ(execute("[0] = 97\nlet $0 = [0], $1 = 98 {\n[0] = 0\nlet $0 = $1, $1 = $0 {\n"
                    "write $0\nwrite $1\n}\nwrite $0\n}\n")
                .output,
            "baa");
}

TEST(Interpreter, RepeatComputesItsCountOnce) {
  const std::string text = "read [0]\nrepeat [0] {\n[0] += 1\nprint \"a\"\n}\n";
  EXPECT_EQ(execute(text, "\3").output, "aaa");
  EXPECT_EQ(execute(text).output, "");
}

TEST(Interpreter, SurveyCountsBlankRecordsAndLeavesThePointer) {
  const auto surveyed = [](const std::string& survey) {
    return execute("machine tape-size 20\ndata [0] = 0 97 0 0 0 0 0 1 1\nsurvey $0 = " + survey +
                   " {\nwrite $0 + 48\nwrite [1]\n}\n")
        .output;
  };
  EXPECT_EQ(surveyed("blank [0] by 2 limit 9"), "4a");
  EXPECT_EQ(surveyed("blank [2] [3] by 2 limit 9"), "2a");
  EXPECT_EQ(surveyed("blank [6] by -1 limit 9"), "5a");
  EXPECT_EQ(surveyed("blank [0] by 2 limit 3"), "3a");
  EXPECT_EQ(surveyed("blank [1] by 2 limit 9"), "0a");
  EXPECT_EQ(surveyed("blank inside [0] [5] by 5 limit 9"), "3a");
  EXPECT_EQ(surveyed("blank inside [4] [5] by -2 limit 9"), "3a");
}

TEST(Interpreter, ArmsRunInOrderFromTheOneJumpedTo) {
  const std::string text = "read [0]\ndispatch {\njump [0]\n} arm 1 {\nprint \"a\"\n} arm 2 {\n"
                           "print \"b\"\n}\nprint \".\"\n";
  EXPECT_EQ(execute(text, "\1").output, "ab.");
  EXPECT_EQ(execute(text, "\2").output, "b.");
  EXPECT_EQ(execute(text, "\3").output, ".");
  EXPECT_EQ(execute(text, "\377").output, ".");
  EXPECT_EQ(execute(text).ending, Ending::OutOfSteps);
}

TEST(Interpreter, JumpLeavesLoopsButOnlyTheInnermostDispatch) {
  EXPECT_EQ(execute("[0] = 1\ndispatch {\ndispatch {\nwhile [0] {\nif [0] {\njump 1\n}\n}\n}\n"
                    "print \"a\"\n} arm 1 {\nprint \"b\"\n}\n")
                .output,
            "ab");
}

TEST(Interpreter, HeatDoesNothing) {
  EXPECT_EQ(execute("[0] = 97\nheat 3\nwrite [0]\n").output, "a");
}

TEST(Interpreter, FailedCheckNamesItsPosition) {
  const Execution run =
      execute("machine tape-size 2\nprint \"a\"\ncheck [1]\ncheck [2] @3:7\nprint \"b\"\n");
  EXPECT_EQ(run.ending, Ending::OffTape);
  EXPECT_EQ(run.output, "a");
  EXPECT_EQ(run.fault, (Position{3, 7}));
}

TEST(Interpreter, BudgetEndsAnEmptyLoop) {
  EXPECT_EQ(execute("[0] = 1\nwhile [0] {\n}\n").ending, Ending::OutOfSteps);
  EXPECT_EQ(execute("machine cell-bits 64\nrepeat -1 {\n}\n").ending, Ending::OutOfSteps);
  EXPECT_EQ(execute("machine cell-bits 64\nsurvey $0 = blank [0] by 1 limit -1 {\n}\n").ending,
            Ending::OutOfSteps);
}

} // namespace
} // namespace bfaot::ir
