// A remark is about its own loop.
#include "compiler/frontend/frontend.h"
#include "passes/pipeline.h"

#include <gmock/gmock.h>

namespace bfaot::profile {
namespace {

using testing::HasSubstr;
using testing::Not;

std::vector<std::string> remarksOn(const std::string& text) {
  ir::Program program = llvm::cantFail(frontend::parse({"p.bf", text}, {.mostRunsUnshared = 0}));
  std::vector<std::string> texts;
  for (const passes::Remark& remark :
       passes::runPipeline(program, passes::pipelineFor(2), {.collectRemarks = true}))
    texts.push_back(remark.text);
  return texts;
}

TEST(OwnRemark, LeavesOutWhatBecameOfACopyBehindAGuard) {
  const auto remarks = remarksOn(",[>,]<<<<<<<<[->-[>+>>]>[+[-<+>]>+>>]<<<<<][.>]");
  EXPECT_THAT(remarks.at(1), testing::AllOf(HasSubstr("a division"), Not(HasSubstr("if/else"))));
  EXPECT_EQ(remarks.at(2), "removed with the code around it");
  EXPECT_THAT(remarksOn(",[>,]<[>+<<<]>[.>]").at(1), testing::StartsWith("a sweep"));
}

TEST(OwnRemark, LeavesOutTheInnerLoopsOfACopy) {
  const std::string nest = ",[>,[->+<]>.>,[-<+++>]<.<<-]\n";
  const auto remarks = remarksOn(nest + nest);
  ASSERT_EQ(remarks.size(), 6U);
  for (std::size_t loop = 0; loop < 3; ++loop)
    EXPECT_EQ(remarks[loop + 3], remarks[loop]);
}

TEST(OwnRemark, GivesTheNetMoveWhateverElseKeepsTheLoop) {
  EXPECT_EQ(remarksOn(",[.<,]").at(0),
            "stays a loop: it reads or writes; it moves by -1 on each trip");
  EXPECT_EQ(remarksOn(",[.>,<-]").at(0), "stays a loop: it reads or writes");
  EXPECT_THAT(remarksOn(",[>,[.-]>>,]").at(0), HasSubstr("moves by 3"));
  EXPECT_THAT(remarksOn(",[>,[.>]>>,]").at(0), Not(HasSubstr("moves by")));
}

} // namespace
} // namespace bfaot::profile
