// The compiler under the limits that shells, containers and kernels set.
#include "compiler/driver/out_of_memory.h"
#include "ir/limits.h"
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

class ProcessLimits : public DriverTest {
protected:
  void SetUp() override {
    if (sanitized)
      GTEST_SKIP() << "AddressSanitizer needs terabytes of address space, and threads";
    // Long enough to be compiled in several parts.
    std::string source;
    for (int block = 0; block < 400; ++block)
      source += ",[.[-]]>";
    write("p.bf", source);
  }

  /// The output goes through a pipe, which no limit on file size concerns.
  std::string runAfter(const std::string& setUp) const {
    return shell("(" + setUp + " bfaot -j4 --run --run-steps=50 p.bf 2>&1; echo \" $?\") | cat",
                 "abc")
        .out;
  }
};

TEST_F(ProcessLimits, OnMemoryLeaveRoomForOrdinaryPrograms) {
  for (const std::string limit : {"-d 1000000", "-d 100000", "-v 524288", "-s 128"})
    EXPECT_EQ(runAfter("ulimit " + limit + ";"), "abc 0\n") << limit;
}

TEST_F(ProcessLimits, OnFileSizeDoNotConcernRun) {
  for (const std::string blocks : {"0", "8"})
    EXPECT_EQ(runAfter("ulimit -f " + blocks + ";"), "abc 0\n") << blocks;
  write("p.bf", ",.[<+]");
  EXPECT_THAT(runAfter("ulimit -f 0;"), testing::MatchesRegex("ap.bf: error: ran off .* 3\n"));
}

TEST_F(ProcessLimits, OnFileSizeAreAnErrorForAFile) {
  const ProcessResult result = shell("ulimit -f 1; bfaot p.bf");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "bfaot: error: cannot write 'p': File too large\n");
}

TEST_F(ProcessLimits, OnThreadsChangeNoByte) {
  for (const std::string flags : {"", "--emit=obj", "--target=wasm32-wasi"}) {
    const std::string compile = "./bfaot -j4 p.bf -o - " + flags;
    const ProcessResult limited = shellAsUser("prlimit --nproc=1 " + compile);
    EXPECT_EQ(limited.status, 0) << limited.err;
    EXPECT_TRUE(limited.out == shell(compile).out) << flags;
  }
}

TEST_F(ProcessLimits, OnDataAreReportedWhenReached) {
  const ProcessResult result = shell("ulimit -d 50000; yes '+>' | head -c 9000000 | bfaot -");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "bfaot: error: out of memory\n");
}

void descend(std::size_t levels) {
  std::array<volatile char, 1 << 19> frame;
  frame.front() = 0;
  if (levels > 0)
    descend(levels - 1);
}

TEST_F(ProcessLimits, OnTheStackAreReportedWhenReached) {
  const auto overflow = [] {
    exitWhenOutOfMemory(1);
    ir::runOnLargeStack([] { descend(SIZE_MAX); });
  };
  EXPECT_EXIT(overflow(), testing::ExitedWithCode(1),
              "out of memory: the program nests too deeply");
}

TEST_F(ProcessLimits, OnRunningFilesInMemoryDoNotConcernRun) {
  // The setting holds only within the new namespace.
  const auto under = [](const std::string& policy) {
    return "unshare -rpf sh -c 'echo " + policy + " > /proc/sys/vm/memfd_noexec && \"$@\"' sh";
  };
  if (shell(under("1") + " true").status != 0)
    GTEST_SKIP() << "vm.memfd_noexec cannot be set here";
  for (const char* policy : {"1", "2"})
    EXPECT_EQ(runAfter(under(policy)), "abc 0\n") << policy;
}

} // namespace
} // namespace bfaot::driver
