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
  const Block detour = {{Detour{bad}}};
  const Block branch = {{If{cell(byte, 0), {}, detour}}};
  Program program;
  program.body.push_back({Loop{0, branch}});
  EXPECT_EQ(llvm::toString(verify(program)),
            "a scan's stride must not be 0 (in the statement from 3:4)");
}

} // namespace
} // namespace bfaot::ir
