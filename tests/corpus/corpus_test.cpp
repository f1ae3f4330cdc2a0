// Real programs by other authors. They are not in the repository, so these tests may be skipped.
#include "tests/support/executables.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>

namespace bfaot::test {
namespace {

TEST(Corpus, IsThere) {
  if (corpus().empty())
    GTEST_SKIP() << "../shared/corpus is not there";
  for (const bench::Workload& row : corpus())
    EXPECT_TRUE(row.expected.has_value()) << row.name;
}

class CorpusRow : public testing::TestWithParam<std::size_t> {};
GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(CorpusRow);

TEST_P(CorpusRow, GivesItsOutput) {
  const bench::Workload& row = corpus()[GetParam()];
  expectRightOutput(row);
  // The other sets take too long under an emulator.
  if (row.set == "check") {
    for (const std::string& target : otherTargets())
      expectRightOutput(row, buildFor(target));
    // A C compiler takes seconds over the larger ones.
    if (readFile(row.programPath).size() < 4000)
      expectRightOutput(row, {.way = Build::Way::GccC});
  }
  if (!row.name.starts_with("trap-"))
    return;
  for (const char* level : {"-O0", "-O1", "-O2", "-O3"}) {
    expectRightOutput(row, {{level}});
    for (const char* budget : {"--eval-steps=0", "--eval-steps=23"})
      expectRightOutput(row, {{level, budget}});
  }
}

std::string rowName(const testing::TestParamInfo<std::size_t>& info) {
  std::string name = corpus()[info.param].name;
  std::ranges::replace_if(name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(, CorpusRow, testing::Range<std::size_t>(0, corpus().size()), rowName);

} // namespace
} // namespace bfaot::test
