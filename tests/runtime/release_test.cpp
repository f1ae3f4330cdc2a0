// LLVM IR that release 0.1.0 emitted for x86-64, linked against today's runtime library. The files
// in release/ are samples of interface 1, and are never regenerated.
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

class ReleasedCode : public ExecutableTest {
protected:
  void SetUp() override {
    if (GetParam() != hostTarget())
      GTEST_SKIP() << "the runtime library is built for this machine only";
  }

  ProcessResult linkAndRun(const std::string& name, std::string input) const {
    return runInShell(
        R"("$1" -relocation-model=pic -filetype=obj "$2" -o p.o && cc p.o "$3" -o p && ./p)",
        {BFAOT_LLVM_TOOLS_DIR "/llc", BFAOT_SOURCE_DIR "/tests/runtime/release/" + name,
         BFAOT_RUNTIME_LIBRARY_PATH},
        std::move(input));
  }
};

INSTANTIATE_TEST_SUITE_P(, ReleasedCode, testing::Values("x86_64-linux-gnu"), targetTestName);

// `++++++[>++++++++++<-]>++.[-]` and `>,[>,]<[<]>#[.>]<[-<]>[.>]`, with --debug-hash.
TEST_P(ReleasedCode, ReadsWritesScansAndDumps) {
  const ProcessResult result = linkAndRun("echo.ll", "bcdefghijklmnopqrstuvwxyz");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(result.out, ">bcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxy");
  EXPECT_TRUE(result.err.contains("echo.bf:2:12: pointer 2")) << result.err;
}

// `,[.>+]`, with --cell-bits=16 --tape-size=3 --profile.
TEST_P(ReleasedCode, FaultsAndReportsItsProfile) {
  const ProcessResult result = linkAndRun("checked.ll", "a");
  EXPECT_EQ(result.status, 3);
  EXPECT_EQ(result.out, "a\1\1");
  for (const char* part : {"checked.bf:1:5: error: ran off the right end of the tape at cell 3",
                           "[.>+]", "tape used: cells 0 to 2"})
    EXPECT_TRUE(result.err.contains(part)) << result.err;
}

} // namespace
} // namespace bfaot::test
