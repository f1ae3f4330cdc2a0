// The interpreter, on the statements that no source command maps to.
#include "ir/interpreter.h"
#include "ir/text/parser.h"

#include <gtest/gtest.h>

namespace bfaot::ir {
namespace {

Execution execute(const std::string& text, std::string_view input = "") {
  return interpret(llvm::cantFail(parseProgram("bfir 1\n" + text)), input, 1000);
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

TEST(Interpreter, DetourPutsThePointerBack) {
  EXPECT_EQ(execute("detour {\nmove -300\n[0] = 66\n}\nwrite [-300]\n").output, "B");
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
}

} // namespace
} // namespace bfaot::ir
