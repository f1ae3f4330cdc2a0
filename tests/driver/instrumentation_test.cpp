// `--profile` and `--debug-hash` tell the same story at every level.
#include "tests/driver/driver_fixture.h"
#include "tests/support/generator/generator.h"

#include <random>

namespace bfaot::driver {
namespace {

using Instrumentation = DriverTest;
using testing::ContainsRegex;

TEST_F(Instrumentation, ProfileCountsWhatTheSourceDoes) {
  for (const char* level : levels) {
    const ProcessResult result =
        run(",[>+++[>+++++<-]<-]\n>>.[<]<[-]<+", {level, "--profile"}, "\x04");
    EXPECT_EQ(result.out, "<");
    EXPECT_EQ(result.err, R"(profile: 3 of 4 loops ran
position  entries    trips   share  source
p.bf:1:7        4       12   70.6%  [>+++++<-]
p.bf:1:2        1        4   23.5%  [>+++[>+++++<-]<-]
p.bf:2:4        1        1    5.9%  [<]
tape used: cells -1 to 2
)") << level;
  }
}

TEST_F(Instrumentation, ProfileCountsNoTripAfterAFault) {
  for (const char* level : levels) {
    const auto report = [&](const char* source) {
      return run(source, {level, "-w", "--profile", "--tape-size=10"}).err;
    };
    EXPECT_THAT(report("+++++[-<+>]"), ContainsRegex("^p.bf:1:9: error.*\np.bf:1:6 +1 +1 "));
    EXPECT_THAT(report("+++++[->+<]"), ContainsRegex("p.bf:1:6 +1 +5 "));
    EXPECT_THAT(report("+++[>+++[-<<+>>]<-]"), ContainsRegex("p.bf:1:4 +1 +1 .*\np.bf:1:9 +1 +1 "));
  }
}

TEST_F(Instrumentation, ProfiledLoopsAreStillSolved) {
  // Run trip by trip, this would take centuries.
  EXPECT_THAT(run("-[->+<]", {"--profile", "--cell-bits=64"}).err,
              ContainsRegex("p.bf:1:2 +1 +18446744073709551615 "));
}

TEST_F(Instrumentation, DebugHashShowsCellsThatNothingElseReads) {
  for (const char* level : levels)
    EXPECT_EQ(run("++[>+++#<-]\n>>-#[-]", {level, "--debug-hash", "--tape-size=4"}).err,
              "p.bf:1:8: pointer 1, cells 0 to 3: 2 [3] 0 0\n"
              "p.bf:1:8: pointer 1, cells 0 to 3: 1 [6] 0 0\n"
              "p.bf:2:4: pointer 2, cells 0 to 3: 0 6 [255] 0\n")
        << level;
}

TEST_F(Instrumentation, WorksOnOok) {
  write("p.ook", "Ook. Ook. Ook! Ook? # Ook! Ook! Ook? Ook!");
  const std::string report = bfaot({"--run", "--profile", "--debug-hash", "p.ook"}).err;
  EXPECT_THAT(report, StartsWith("p.ook:1:21: pointer 0"));
  EXPECT_THAT(report, ContainsRegex("p.ook:1:11 +1 +1 "));
}

TEST_F(Instrumentation, GeneratedProgramsReportTheSameAtEveryLevel) {
  int compared = 0;
  for (std::uint64_t seed = 1; compared < 24; ++seed) {
    auto [source, input, dialect] = test::generateCase(seed);
    const test::Fate fate = test::runReference(source, input, dialect, test::caseSteps).fate;
    if (fate != test::Fate::Finished && fate != test::Fate::OffTape)
      continue;
    std::mt19937_64 random(seed);
    for (int hash = 0; hash < 3; ++hash)
      source.insert(random() % source.size(), "#");
    std::vector<std::string> flags = dialect.flags();
    flags.insert(flags.end(), {"-w", ++compared % 2 == 0 ? "--profile" : "--debug-hash", "-O0"});
    const ProcessResult plain = run(source, flags, input);
    ASSERT_TRUE(plain.status == 0 || plain.status == 3) << "seed " << seed << ": " << plain.err;
    for (const char* level : {"-O1", "-O2", "-O3"}) {
      flags.back() = level;
      const ProcessResult optimized = run(source, flags, input);
      ASSERT_EQ(optimized.status, plain.status) << "seed " << seed << " at " << level;
      ASSERT_EQ(optimized.out, plain.out) << "seed " << seed << " at " << level;
      ASSERT_EQ(optimized.err, plain.err) << "seed " << seed << " at " << level;
    }
  }
}

} // namespace
} // namespace bfaot::driver
