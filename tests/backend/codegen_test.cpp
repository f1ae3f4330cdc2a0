// The back end on IR that no front end makes.
#include "compiler/backend/codegen.h"
#include "ir/text/parser.h"

#include <gmock/gmock.h>

namespace bfaot::backend {
namespace {

std::string llvmTextOf(const std::string& statements) {
  const ir::Program program = llvm::cantFail(ir::parseProgram("bfir 1\n" + statements));
  return llvm::cantFail(emitListing(program, Listing::LlvmText, {}));
}

TEST(Codegen, NamesPointBackToTheSource) {
  EXPECT_THAT(llvmTextOf("read [0]\nwhile [0] { @3:5\n[2] += [0] @4:1\nread [0]\n}\n"),
              testing::AllOf(testing::HasSubstr("loop.L3C5:"), testing::HasSubstr("%cell2.L4C1")));
}

TEST(Codegen, LoopThatMovesByZeroIsNoSweep) {
  EXPECT_THAT(llvmTextOf("read [0]\nwhile [0] { @1:2\n[0] -= 1\nmove 0\n}\nwrite [0]\n"),
              testing::Not(testing::HasSubstr("phi ptr")));
}

TEST(Codegen, VectorHintOnDependentTripsIsIgnored) {
  const auto sweep = [](const std::string& trip) {
    return llvmTextOf("read [0]\nwhile [0] vector {\n" + trip + "\nmove 2\n}\nwrite [1]\n");
  };
  EXPECT_THAT(sweep("[1] += [3]"), testing::HasSubstr("<16 x i8>"));
  EXPECT_THAT(sweep("[1] += [-1]"), testing::Not(testing::HasSubstr("<16 x i8>")));
}

TEST(Codegen, AListingBeyondItsLimitIsRefused) {
  const ir::Program program = llvm::cantFail(ir::parseProgram("bfir 1\nread [0]\nwrite [0]\n"));
  EXPECT_THAT(
      llvm::toString(emitListing(program, Listing::Bitcode, {.largestModule = 4}).takeError()),
      testing::HasSubstr("over the limit of 4 statements and instructions"));
  EXPECT_TRUE(llvm::cantFail(emitListing(program, Listing::Bitcode, {.largestModule = 40}))
                  .starts_with("BC"));
}

} // namespace
} // namespace bfaot::backend
