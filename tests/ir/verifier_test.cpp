// The verifier, on IR that no text can spell.
#include "ir/limits.h"
#include "ir/verifier.h"

#include <gtest/gtest.h>

namespace bfaot::ir {
namespace {

constexpr Width byte = {8};

std::string problemWith(Stmt stmt) {
  Program program;
  program.body.push_back(std::move(stmt));
  const std::string message = llvm::toString(verify(program));
  return message.substr(0, message.find(" ("));
}

TEST(Verifier, AcceptsValidStatements) {
  EXPECT_EQ(problemWith({Assign{{{-1, cell(byte, 0) + 1}, {0, constant(byte, 0)}}}}), "");
  EXPECT_EQ(problemWith({Move{-maxOffset}}), "");
}

TEST(Verifier, RejectsCellsOutOfOrder) {
  EXPECT_EQ(problemWith({Assign{{{1, constant(byte, 0)}, {0, constant(byte, 0)}}}}),
            "the cells of an assignment must differ and ascend");
  EXPECT_EQ(problemWith({Loop{0, {}, {1, 1}}}), "held cells must differ and ascend");
}

TEST(Verifier, RejectsNumbersOutOfRange) {
  EXPECT_EQ(problemWith({Move{maxOffset + 1}}), "an offset is beyond 2^32 cells");
  EXPECT_EQ(problemWith({Write{cell(byte, INT64_MIN) + 1}}), "an offset is beyond 2^32 cells");
  EXPECT_EQ(problemWith({Data{0, {256}}}), "a value does not fit in a cell");
  EXPECT_EQ(problemWith({Scan{0, 1, 0, 256}}), "a value does not fit in a cell");
  EXPECT_EQ(problemWith({Scan{0, 1, 0, 0, maxProbes + 1}}), "a scan has too many probes");
}

TEST(Verifier, RejectsMalformedExpressions) {
  EXPECT_EQ(problemWith({Write{cell({16}, 0)}}), "an expression's width is not the machine's");
  EXPECT_EQ(problemWith({Write{makeNode(Op::IsZero, byte, 0, {cell(byte, 0), cell(byte, 1)})}}),
            "an operator has the wrong number of operands");
  Expr huge = cell(byte, 0);
  for (int level = 0; level < 40; ++level)
    huge = makeNode(Op::Divide, byte, 0, {huge, huge});
  EXPECT_EQ(problemWith({Write{huge}}), "an expression is too large");
}

TEST(Verifier, RejectsABackwardSpan) {
  EXPECT_EQ(problemWith({Move{1}, {{2, 1}, {1, 1}}}),
            "a span must start at line 1 or later and must not run backwards");
}

TEST(Verifier, LooksInsideEveryBlockAndNamesThePlace) {
  const Block bad = {{Scan{0, 0}, {{3, 4}, {3, 6}}}};
  const Block place = {{Place{0, 0, bad}}};
  const Block repeat = {{Repeat{cell(byte, 0), place}}};
  const Block let = {{Let{{{0, cell(byte, 0)}}, repeat}}};
  const Block survey = {{Survey{0, cell(byte, 0), {}, {}, 1, let}}};
  const Block dispatch = {{Dispatch{{{}, survey}}}};
  const Block branch = {{If{cell(byte, 0), {}, dispatch}}};
  Program program;
  program.body.push_back({Loop{0, branch}});
  EXPECT_EQ(llvm::toString(verify(program)),
            "a scan's stride must not be 0 (in the statement from 3:4)");
}

TEST(Verifier, RejectsMalformedWalksAndHints) {
  const Expr one = constant(byte, 1);
  EXPECT_EQ(problemWith({Repeat{cell({16}, 0), {}}}), "an expression's width is not the machine's");
  EXPECT_EQ(problemWith({Let{}}), "a let must name at least one value");
  EXPECT_EQ(problemWith({Survey{0, one, {0}, {}, 0, {}}}), "a survey's stride must not be 0");
  EXPECT_EQ(problemWith({Survey{0, one, {1, 0}, {}, 1, {}}}),
            "the cells of a survey must differ and ascend");
  EXPECT_EQ(problemWith({Survey{0, one, {}, {0, maxOffset + 1}, 1, {}}}),
            "an offset is beyond 2^32 cells");
  EXPECT_EQ(problemWith({Place{0, maxOffset + 1, {}}}), "an offset is beyond 2^32 cells");
  EXPECT_EQ(problemWith({Dispatch{}}), "a dispatch must have an arm");
  EXPECT_EQ(problemWith({Heat{64}}), "");
  EXPECT_EQ(problemWith({Heat{65}}), "a heat is above 64");
}

TEST(Verifier, ValueHasItsNameOnlyInTheBody) {
  const std::string unknown = "no value has this name here";
  const Expr named = local(byte, 7);
  const Block use = {{Write{named + 1}}};
  const Stmt let = {Let{{{7, cell(byte, 0)}}, use}};
  EXPECT_EQ(problemWith(let), "");
  EXPECT_EQ(problemWith({Survey{7, cell(byte, 0), {}, {}, 1, use}}), "");
  EXPECT_EQ(problemWith({Loop{0, {let, use.front()}}}), unknown);
  EXPECT_EQ(problemWith({Let{{{7, cell(byte, 0)}, {8, named}}, {}}}), unknown);
  EXPECT_EQ(problemWith({Survey{7, named, {}, {}, 1, {}}}), unknown);
  EXPECT_EQ(problemWith({Place{7, 0, use}}), unknown);
}

TEST(Verifier, PlaceHasItsNameOnlyInTheBody) {
  const std::string unknown = "no place has this name here";
  const Block go = {{Goto{0, 7}}};
  EXPECT_EQ(problemWith({Place{7, 0, go}}), "");
  EXPECT_EQ(problemWith({Place{8, 0, go}}), unknown);
  EXPECT_EQ(problemWith({Loop{0, {{Place{7, 0, {}}}, go.front()}}}), unknown);
  EXPECT_EQ(problemWith({Let{{{7, cell(byte, 0)}}, go}}), unknown);
}

TEST(Verifier, OnlyIfsAndLoopsStandBetweenAJumpAndItsDispatch) {
  const std::string stray =
      "a jump must stand in a dispatch, with only ifs and whiles between them";
  const Expr any = cell(byte, 0);
  const Block jump = {{Jump{any}}};
  const auto inDispatch = [](const Stmt& stmt) { return Stmt{Dispatch{{Block{stmt}}}}; };
  EXPECT_EQ(problemWith(inDispatch({Loop{0, {{If{any, {}, jump}}}}})), "");
  EXPECT_EQ(problemWith(jump.front()), stray);
  EXPECT_EQ(problemWith({Loop{0, {inDispatch(jump.front()), jump.front()}}}), stray);
  for (const Stmt& between : Block{{Repeat{any, jump}},
                                   {Let{{{0, any}}, jump}},
                                   {Survey{0, any, {}, {}, 1, jump}},
                                   {Place{0, 0, jump}}})
    EXPECT_EQ(problemWith(inDispatch(between)), stray);
}

TEST(Verifier, RoutinesStandLastAndCallOnlyEarlierOnes) {
  const auto problemWithBody = [](Block body) {
    Program program;
    program.body = std::move(body);
    return llvm::toString(verify(program));
  };
  const Block callFirst = {{Call{0}}};
  const Stmt routines = {Routines{{{}, callFirst}}};
  EXPECT_EQ(problemWithBody({{Call{1}}, routines}), "");
  EXPECT_EQ(problemWithBody({{Call{2}}, routines}),
            "'call 2' names no routine, or one that is not before its own");
  EXPECT_EQ(problemWithBody({{Routines{{callFirst}}}}),
            "'call 0' names no routine, or one that is not before its own");
  EXPECT_EQ(problemWithBody({routines, {Move{1}}}),
            "the routines must be the program's last statement");
}

} // namespace
} // namespace bfaot::ir
