// Programs that an optimizer easily gets wrong. A shrunk miscompile joins the table with its fix.
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

using namespace std::string_literals;

struct Regression {
  std::string name;
  Case test;
};

const std::vector<Regression> regressions = {
    {"LoopNotEnteredSetsNothing", {",>+++<[>[-]<-]>.", "\0"s}},
    {"LoopNotEnteredCausesNoFault", {",[<+>-]+.", "\0"s, {.tapeSize = 1}}},
    {"OutputComesBeforeTheFault", {",.[>+>+<<-]", "a", {.tapeSize = 2}}},
    {"EndOfInputKeepsTheOldValue", {"+++,.", ""}},
    {"WideCellWithZeroLowByte", {",+[>+<[-]]>.", "\xff", {16}}},
    {"ShuttleUsesUpTheLastMarker",
     {",>,>,>,>,>,<<<<<[->>+[->+]<+[-<+]-<]>>>>.", "\1\xff\1\1\1\xff"}},
    {"ShuttleStopsBeforeItsLaneOnTheFirstTrip",
     {",>,>,>,>,>,>,>,<<<<<<<[->>>++[->>+]->+<<<+[-<<+]-<]>>>>.", "\1\xff\1\xfe\1\1\0\0"s}},
    {"FallbackOfAnInnerGuardMakesNoTripBack",
     {">>>>>>>>>>>,<<<<<<<<<<<,[-[->>>>+<<<<]>>>>>+<]>>>>>[-]+<<<,[-[->>>>+<<<<]>>>>>+<].>[-<<<<]"
      ">>[-<<<<].<<<<.>>>>>>>>.",
      "\xff\1\1"}},
    {"InnerLoopOfASkippedTripStillFaults",
     {",>,<[>[->+>+<<]>>[-<<+>>]<[->>>+<[>-]>[->>-<]<<-<<]<<-]", "\2\3", {.tapeSize = 7}}},
    {"InnerLoopOfASkippedTripStillTurnsTheRing",
     {",>,>>>,<<<<[>[->+>+<<]>>[-<<+>>]<[->>+>+<[>-]>[->>+<]<<<<]<<-]>>>>>>>.",
      "\5\7\xfe",
      {.tapeSize = 12, .ring = true}}},
    {"ShortcutAfterOneThatHasEndedTheLoop",
     {",>,>>>,>>>,<<<<<<<[>>+<[-<->>-]>[-<<[-]>>>>[-<<<<+>>>>>+<]>[-<+>]<->>+<<<]>>>>[>]<<<<<<<]"
      ">>>>.>>.",
      "\3\3\5\0"s}},
};

class Regressions : public testing::TestWithParam<std::size_t> {};

TEST_P(Regressions, IsRightAtEveryLevel) {
  const Case& test = regressions[GetParam()].test;
  for (unsigned level = 0; level <= 3; ++level) {
    SCOPED_TRACE("-O" + std::to_string(level));
    for (const std::uint64_t evalSteps : {0, 5, 50, 100'000})
      EXPECT_EQ(checkEachPass(test, {passes::pipelineFor(level), evalSteps}), "");
    EXPECT_EQ(checkExecutable(test, {{"-O" + std::to_string(level), "--eval-steps=0"}}), "");
  }
}

INSTANTIATE_TEST_SUITE_P(, Regressions, testing::Range<std::size_t>(0, regressions.size()),
                         [](const auto& row) { return regressions[row.param].name; });

void expectAtEveryLevel(const char* text, std::string_view input, std::string_view output) {
  for (unsigned level = 0; level <= 3; ++level) {
    ir::Program program = llvm::cantFail(ir::parseProgram(text));
    passes::runPipeline(program, passes::pipelineFor(level), {});
    EXPECT_EQ(ir::interpret(program, input, 10'000).output, output) << "-O" << level;
  }
}

TEST(RegressionsInIr, CodeAfterThePointerIsLostStillStores) {
  expectAtEveryLevel(R"(bfir 2
place &0 = [0] {
  call 0
  goto [0] = &0
}
write [0] + 48
routines {
  place &0 = [0] {
    scan [0] by 1
    scan [0] by -1
    read [0]
    goto [0] = &0
  }
  [0] = 5
  scan [1] by 1
  scan [1] by -1
  [0] = 7
}
)",
                     "a", "7");
}

TEST(RegressionsInIr, NewNamesDoNotWrapOntoOldOnes) {
  expectAtEveryLevel(R"(bfir 2
read [0]
read [1]
let $0 = [1], $4294967294 = [1] + 1 {
  while [0] {
    [0] = $0 + $4294967294, [2] = [0] - 1
    move 2
  }
}
write [-2]
)",
                     "\3\20", "!");
}

TEST(RegressionsInIr, NeighbouringLimitsMayGoAllTheWayRound) {
  expectAtEveryLevel(R"(bfir 3
machine cell-bits 2
read [0]
read [1]
read [6]
while [0] {
  [0] -= 1, [1] += 1, [2] += [6] * ([1] == 0), [3] += [6] * ([1] == 1)
  [4] += [6] * ([1] == 3), [5] += [6] * ([1] == 0)
}
write [2]
write [3]
write [4]
write [5]
)",
                     "\3\0\1"s, "\1\1\1\0"s);
}

/// The reference cannot prove these endless in wide cells, where their cycles are too long.
TEST(Endless, LoopsStayEndlessAtEveryWidthAndLevel) {
  for (const char* source : {",.[]", ",.[--]", ",.[>+<--]", ",.[>+<]", ",.[[-]+]", ",.[>[-]<++++]",
                             ",.[[->++<]>[-<+>]<[-]+]"})
    for (const unsigned bits : {8, 16, 32, 64})
      for (unsigned level = 0; level <= 3; ++level) {
        ir::Program program = parseCase({source, "", {bits}});
        passes::runPipeline(program, passes::pipelineFor(level), {.evalSteps = 1000});
        const ir::Execution run = ir::interpret(program, "a", 20'000);
        EXPECT_EQ(run.ending, ir::Ending::OutOfSteps) << source << " " << bits << " -O" << level;
        EXPECT_EQ(run.output, "a");
      }
}

} // namespace
} // namespace bfaot::test
