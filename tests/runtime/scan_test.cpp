// Runs programs/check_scans.c on every implementation of the scans.
#include "tests/runtime/executable.h"

namespace bfaot::test {
namespace {

using Scans = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Scans, testing::ValuesIn(allTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Wine, Scans, testing::Values(windowsTarget), targetTestName);

TEST_P(Scans, AgreeWithAPlainLoop) {
  const std::string program = folder.path("check.exe");
  std::vector<Arguments> commands = {commandFor(GetParam(), program)};
  // SSE2 and AVX2. qemu has no AVX-512, which the host's own run covers if the host has it.
  if (GetParam() == "x86_64-linux-gnu") {
    commands.push_back({"qemu-x86_64", "-cpu", "qemu64", program});
    commands.push_back({"qemu-x86_64", "-cpu", "max", program});
  }

  for (const int bits : {8, 16, 32, 64}) {
    const ProcessResult built =
        run({.arguments = {std::string(BFAOT_LLVM_TOOLS_DIR) + "/clang", "--target=" + GetParam(),
                           "-std=c23", "-O2", "-ffreestanding", "-nostdlib", "-static",
                           "-fuse-ld=lld", "-I.", "-DCELL_BITS=" + std::to_string(bits), "-o",
                           program, "tests/runtime/programs/check_scans.c",
                           BFAOT_BINARY_DIR "/runtime/" + GetParam() + "/standalone.a"},
             .folder = BFAOT_SOURCE_DIR});
    ASSERT_EQ(built.status, 0) << built.err;
    for (const Arguments& command : commands) {
      const ProcessResult result = run({.arguments = command});
      EXPECT_TRUE(result.out.starts_with("agreed: "))
          << bits << " bits, " << testing::PrintToString(command) << ": " << result.out
          << result.err;
    }
  }
}

} // namespace
} // namespace bfaot::test
