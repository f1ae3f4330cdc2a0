// `--run` does the same wherever it turns from the evaluator to the executable.
#include "tests/driver/driver_fixture.h"
#include "tests/support/differential.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"

#include <fmt/format.h>

namespace bfaot::driver {
namespace {

class Run : public DriverTest {
protected:
  /// Output and messages as they come, then the status, then the input that is left.
  std::string outcome(const std::string& flags) const {
    return shell("(bfaot --run -w p.bf " + flags + " 2>&3; echo \"|$?|\"; cat) <input 3>&1").out;
  }

  /// A read or a write takes more than eight steps, so no point between two is passed over.
  void expectSameAtEveryPoint(const std::string& source, const std::string& input,
                              const std::string& flags, const std::string& expected) const {
    write("p.bf", source);
    write("input", input);
    ASSERT_EQ(outcome(flags + " --run-steps=0"), expected);
    EXPECT_EQ(outcome(flags), expected);
    EXPECT_EQ(outcome(flags + " -j1"), expected);
    for (int steps = 1; steps < 200; steps += 8)
      EXPECT_EQ(outcome(fmt::format("{} --run-steps={}", flags, steps)), expected) << steps;
  }

  /// Starts `bfaot --run` in the background, and goes on once it has become its executable.
  static std::string untilCompiled(const std::string& arguments) {
    return "exec 3<&0; bfaot --run -w " + arguments +
           " <&3 & while readlink /proc/$!/exe | grep -qv memfd; do sleep 0.01; done; ";
  }
};

TEST_F(Run, KeepsBytesAndUnreadInput) {
  expectSameAtEveryPoint(",.>,.>,.<.<.,[.,]", {"abcde\0rest", 10}, "", "abcbade|0|\nrest");
}

TEST_F(Run, KeepsTheEndOfInput) {
  expectSameAtEveryPoint(",.,.,+.,+.", "a", "", "aabc|0|\n");
}

TEST_F(Run, KeepsFaults) {
  expectSameAtEveryPoint(",[.>,]", "abcdef", "--tape-size=3",
                         "abcp.bf:1:5: error: ran off the right end of the tape at cell 3 (it has "
                         "cells 0 to 2)\n|3|\ndef");
  expectSameAtEveryPoint(",[.+,]", "ab\xffz", "--overflow=error",
                         "ab\xffp.bf:1:4: error: overflow: '+' on a cell that holds 255\n|3|\nz");
}

TEST_F(Run, KeepsTheLimitOnOutput) {
  expectSameAtEveryPoint(",[.,]", "abcdefg", "--max-output=4",
                         "abcdp.bf: error: stopped at the limit of 4 bytes of output\n|4|\nfg");
}

TEST_F(Run, KeepsWhatDialectsLookAhead) {
  expectSameAtEveryPoint(
      ",.,.,.,.,.!7 8", " 9\r\n10 x", "--io=decimal --newlines=lf --bang-input",
      "7\n8\n9\n10\np.bf: error: expected a decimal number in the input\n|1|\nx");
  expectSameAtEveryPoint(",.,.,.,.", "a\r\n\xe2\x82\r\nz", "--io=utf8 --cell-bits=16 --newlines=lf",
                         "a\n\xef\xbf\xbd\n|0|\nz");
}

TEST_F(Run, KeepsAFaultAheadOfAFailedWrite) {
  expectSameAtEveryPoint(",.<.", "ab", "--tape-size=1 >/dev/full",
                         "p.bf:1:4: error: ran off the left end of the tape at cell -1 (it has "
                         "cells 0 to 0)\n|3|\nb");
}

TEST_F(Run, ShowsEachDumpOnce) {
  write("p.bf", ",.#,.#");
  write("input", "abc");
  const std::string expected = outcome("--debug-hash --run-steps=0");
  EXPECT_THAT(expected, HasSubstr("p.bf:1:6"));
  EXPECT_EQ(outcome("--debug-hash"), expected);
}

TEST_F(Run, GoesBeyondTheEvaluatorsTapeAndJournal) {
  write("p.bf", ",." + std::string(5 << 20, '<') + ",.");
  write("input", "abc");
  EXPECT_EQ(outcome(""), "ab|0|\nc");
  EXPECT_EQ(shell("seq 1000000 >input && cat input | "
                  "bfaot --run --run-steps=999999999 --eof=zero -e ',[.,]' | cmp - input")
                .status,
            0);
}

TEST_F(Run, AgreesOnGeneratedPrograms) {
  test::forEachSeed(60, [&](std::uint64_t seed) {
    const test::Case each = test::generateDialectCase(seed);
    const test::ReferenceRun reference =
        test::runReference(each.source, each.input, each.dialect, test::caseSteps);
    if (reference.fate == test::Fate::Endless || reference.fate == test::Fate::OutOfSteps)
      return;
    write("p.bf", each.source);
    write("input", each.input);
    const std::string flags = fmt::format("{}", fmt::join(each.dialect.flags(), " "));
    const std::string expected = outcome(flags + " --run-steps=0");
    EXPECT_THAT(expected, StartsWith(reference.output)) << seed;
    EXPECT_EQ(outcome(flags), expected) << seed;
    const int steps = test::Random(seed).between(1, 5000);
    EXPECT_EQ(outcome(fmt::format("{} --run-steps={}", flags, steps)), expected) << seed;
  });
}

TEST_F(Run, PromptsBeforeThereIsAnExecutable) {
  const ProcessResult result =
      shell("mkfifo in out; bfaot --run -e '-.,.' <in >out & exec 3>in 4<out; head -c 1 <&4; "
            "readlink /proc/$!/exe | grep -c memfd; echo a >&3; cat <&4");
  EXPECT_EQ(result.out, "\xff"
                        "0\na");
}

TEST_F(Run, TurnsToTheExecutableIfTheProgramGoesOn) {
  for (const std::string jobs : {"-j1", "-j2"}) {
    const ProcessResult result =
        shell(untilCompiled(jobs + " -e ',.[]'") + "readlink /proc/$!/exe; kill $!; wait $!", "a");
    EXPECT_THAT(result.out, testing::MatchesRegex("/memfd:bfaot.*\na"));
    EXPECT_EQ(result.status, 128 + SIGTERM);
  }
}

// Only the evaluator solves the loop, so the executable never gets past it.
TEST_F(Run, EndsAtTheEvaluatorsPointOnASignalDuringTheReplay) {
  write("input", "abc");
  const std::string start = untilCompiled("-O0 --cell-bits=64 --run-steps=1000 -e ',.>-[-],.[]'");
  EXPECT_EQ(shell("(" + start + "kill $!; wait $!; echo \"|$?|\"; cat) <input").out, "ab|143|\nc");
}

TEST_F(Run, SaysThatThereIsNoRoomForTheTape) {
  if (sanitized)
    GTEST_SKIP() << "AddressSanitizer needs terabytes of address space";
  const ProcessResult result = shell("ulimit -v 4000000; bfaot --run --tape-size=9000000000 -e +.");
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err, HasSubstr("not enough memory for the tape"));
}

} // namespace
} // namespace bfaot::driver
