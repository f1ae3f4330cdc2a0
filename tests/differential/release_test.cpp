// What earlier releases promised: their IR text, versions 1 to 3, and their pass names. Those
// releases wrote the files in release/, and gave the outputs below. They are never regenerated.
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "tests/support/process.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

using namespace std::string_literals;

struct Sample {
  std::string name;
  std::string input;
  std::string output;
  int status = 0;

  std::string path() const {
    return BFAOT_SOURCE_DIR "/tests/differential/release/" + name + ".bfir";
  }
};

const std::vector<Sample> samples = {
    {"sweeps", "abcdefghijklmnopqrstuvwxyz\0the quick brown fox jumps over the lazy dog\0"s,
     ">defghijklmnopqrstuvwxyz{|}god yzal eht revo spmuj xof nworb kciuq eht"},
    {"arithmetic", "\144\7xyz\3", "\2\16xyx\3\3"},
    {"instrumented", "\3", "\6\3\2\1\0\0\0"s, 3},
    {"detours", "", "FdFCAy6"},
    {"addresses", "A\3xyz\0"s, "A\1\1\1yzx"},
    {"profiled", "A\3xyz\0"s, "A\1\1\1yzx"},
    {"jumps", "\1", "\1\2\1\4\5\4\11\12\11\20\21\20"},
    {"routines", "\3", "\3\11\17\22"},
    {"ring", "2000 9", "1904\n9\n9\n"},
    {"overflow", "", "300\n307\n"},
};

class ReleasedText : public testing::TestWithParam<std::size_t> {
protected:
  const Sample& sample = samples[GetParam()];
};

TEST_P(ReleasedText, CompilesAtEveryLevel) {
  const TempFolder folder;
  for (const char* level : {"-O0", "-O1", "-O2", "-O3"}) {
    const ProcessResult result =
        folder.bfaot({"--run", "--run-steps=0", level, sample.path()}, sample.input);
    EXPECT_EQ(result.status, sample.status) << level << ": " << result.err;
    EXPECT_EQ(result.out, sample.output) << level;
  }
}

TEST_P(ReleasedText, MeansTheSameInTodaysText) {
  const std::string today = ir::toString(llvm::cantFail(ir::parseProgram(readFile(sample.path()))));
  const ir::Program program = llvm::cantFail(ir::parseProgram(today));
  EXPECT_EQ(ir::interpret(program, sample.input, 100'000).output, sample.output);
}

INSTANTIATE_TEST_SUITE_P(, ReleasedText, testing::Range<std::size_t>(0, samples.size()),
                         [](const auto& row) { return samples[row.param].name; });

TEST(ReleasedPassNames, CanBeRunAndLeftOut) {
  const TempFolder folder;
  folder.write("p.b", ",[->+<]>.");
  for (const std::string name : {"fold-runs",        "offsets",        "checks",
                                 "combine",          "multiply-loops", "scan-loops",
                                 "known-values",     "dead-stores",    "run-once",
                                 "flatten-ifs",      "merge-output",   "evaluate",
                                 "polynomial-loops", "even-steps",     "rejoin",
                                 "skip-ahead",       "return-trips",   "dispatch",
                                 "ladders",          "vector-sweeps",  "hold-cells",
                                 "plan-scans",       "shuttles",       "travelling-counters",
                                 "short-scans",      "periodic-loops", "moving-heads",
                                 "direct-jumps",     "peel-scans",     "heat"})
    for (const char* flag : {"--passes=", "--disable-pass="}) {
      const ProcessResult result = folder.bfaot({flag + name, "--emit=ir", "p.b", "-o", "-"});
      EXPECT_EQ(result.status, 0) << flag << name << ": " << result.err;
    }
}

} // namespace
} // namespace bfaot::test
