// The ends of the tape, in real executables.
#include "tests/runtime/executable.h"

#include <array>

namespace bfaot::test {
namespace {

constexpr std::array levels = {"-O0", "-O1", "-O2", "-O3"};

std::string moves(long cells) {
  return std::string(std::abs(cells), cells < 0 ? '<' : '>');
}

/// Takes as many steps as its input says, and writes a 1 from where they end.
std::string walk(long step) {
  return ",[-[-" + moves(step) + "+" + moves(-step) + "]" + moves(step) + "]+.";
}

void expectOffTape(const ProcessResult& result, const std::string& side) {
  EXPECT_EQ(result.status, 3);
  EXPECT_EQ(result.out, "a");
  EXPECT_TRUE(result.err.contains("error: ran off the " + side + " end of the tape")) << result.err;
}

using Tape = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, Tape, testing::ValuesIn(allTargets()), targetTestName);
INSTANTIATE_TEST_SUITE_P(Wine, Tape, testing::Values(windowsTarget), targetTestName);

TEST_P(Tape, FaultsAtEitherEnd) {
  for (const char* level : {"-O0", "-O2"}) {
    // Long steps, so that few pages are touched on the way.
    expectOffTape(compileAndRun(",.[" + moves(100'003) + "+]", {level}, "a"), "right");
    expectOffTape(compileAndRun(",.[" + moves(-100'003) + "+]", {level}, "a"), "left");
  }
}

// How many steps come before the fault may differ between levels.
TEST_P(Tape, GivesAllOutputFromItsOwnCellsBeforeAFault) {
  constexpr std::size_t stepsOnTape = (64 << 20) / 60'000;
  for (const char* level : levels) {
    const ProcessResult result = compileAndRun("+[" + moves(-60'000) + "+.]", {level});
    EXPECT_EQ(result.status, 3) << level;
    EXPECT_TRUE(result.out.starts_with(std::string(stepsOnTape, '\1'))) << level;
  }
}

TEST_P(Tape, FaultsAfterOneLongJump) {
  // With cells of 8 bytes, this is 16 MB past the left end.
  expectOffTape(compileAndRun(",." + moves(-10'400'000) + "+.", {"--cell-bits=64"}, "a"), "left");
}

TEST_P(Tape, FaultsInAScan) {
  // No cell holds the -1 that these look for.
  expectOffTape(compileAndRun(",.[-<+]", {}, "a"), "left");
  expectOffTape(compileAndRun(",.[->>>+]", {"--cell-bits=64"}, "a"), "right");
}

TEST_P(Tape, ReachesItsWholeLength) {
  // 128 steps of 512 KiB, and 255 of 4 MiB.
  EXPECT_EQ(compileAndRun(walk(-(1 << 16)), {"--cell-bits=64"}, {'\x80'}).out, "\1");
  EXPECT_EQ(compileAndRun(walk(1 << 19), {"--cell-bits=64"}, {'\xff'}).out, "\1");
}

TEST_P(Tape, OfAnExactSizeHasJustThoseCells) {
  for (const char* level : levels) {
    SCOPED_TRACE(level);
    const Arguments flags = {level, "--tape-size=30000"};
    EXPECT_EQ(compileAndRun(moves(29'999) + ",.>><<.", flags, "a").out, "aa");

    const ProcessResult right = compileAndRun(",.\n" + moves(30'000) + "\n +.", flags, "a");
    expectOffTape(right, "right");
    EXPECT_EQ(right.err, "p.bf:3:2: error: ran off the right end of the tape at cell 30000 "
                         "(it has cells 0 to 29999)\n");
    const ProcessResult left = compileAndRun(",.[<]", flags, "a");
    expectOffTape(left, "left");
    EXPECT_TRUE(left.err.starts_with("p.bf:1:5: ")) << left.err;
  }
}

TEST_P(Tape, OfAnExactSizeStopsALongScan) {
  const std::string fill = ",." + [] {
    std::string steps;
    for (int cell = 1; cell < 1000; ++cell)
      steps += ">,";
    return steps;
  }();
  for (const char* bits : {"--cell-bits=8", "--cell-bits=32"}) {
    const Arguments flags = {bits, "--tape-size=1000"};
    const std::string input(1000, 'a');
    const ProcessResult right = compileAndRun(fill + moves(-999) + "[>]", flags, input);
    expectOffTape(right, "right");
    EXPECT_TRUE(right.err.contains("at cell 1000 ")) << right.err;
    const ProcessResult left = compileAndRun(fill + "[-<<]", flags, input);
    expectOffTape(left, "left");
    EXPECT_TRUE(left.err.contains("at cell -1 ")) << left.err;
  }
}

void expectNoRoom(const ProcessResult& result) {
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err, "p.bf: error: there is not enough memory for the tape\n");
}

using WasmTape = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, WasmTape, testing::Values("wasm32-wasi"), targetTestName);

TEST_P(WasmTape, LargerThanTheAddressSpaceIsReported) {
  expectNoRoom(compileAndRun(",.", {"--tape-size=4294967300"}));
}

// An emulator would not itself fit in the limits.
using LimitedTape = ExecutableTest;
INSTANTIATE_TEST_SUITE_P(, LimitedTape, testing::Values(hostTarget()), targetTestName);

TEST_P(LimitedTape, ShrinksToFit) {
  for (const std::string limit : {"ulimit -v 65536", "ulimit -d 65536"}) {
    const std::string script = limit + R"(; exec "$@")";
    EXPECT_EQ(runInShell(script, compile(walk(1 << 17)), "\xff").out, "\1");
    expectOffTape(runInShell(script, compile(",.[>+]"), "a"), "right");
    expectOffTape(runInShell(script, compile(",.[<+]"), "a"), "left");
    expectOffTape(runInShell(script, compile(",.[->+]"), "a"), "right");
  }
}

TEST_P(LimitedTape, OfAnExactSizeThatDoesNotFitIsReported) {
  expectNoRoom(
      runInShell(R"(ulimit -v 65536; exec "$@")", compile(",.", {"--tape-size=99000000"})));
}

} // namespace
} // namespace bfaot::test
