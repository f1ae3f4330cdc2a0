// --max-output, in every way to run a program. tests/runtime has the other targets.
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

class OutputLimit : public DriverTest, public testing::WithParamInterface<std::string> {
protected:
  ProcessResult outcome(const std::string& source, const std::string& flags) const {
    static const std::map<std::string, std::string> scripts = {
        {"Run", "bfaot $FLAGS --run p.bf"},
        {"IrText", "bfaot $FLAGS --emit=ir p.bf && bfaot --run p.bfir"},
        {"C", "bfaot $FLAGS --emit=c p.bf && gcc -std=c11 -Wall -Wextra -Werror p.c && ./a.out"},
        {"Function", "bfaot $FLAGS --emit=obj --export=program p.bf && "
                     "bfaot --emit=header --export=program && "
                     "gcc -I. p.o " BFAOT_SOURCE_DIR "/tests/support/stream_host.c && ./a.out"}};
    write("p.bf", source);
    return shell("FLAGS='-w " + flags + "'; " + scripts.at(GetParam()), "a");
  }

  void expectCut(const std::string& source, const std::string& flags,
                 const std::string& output) const {
    const std::string limit = std::to_string(output.size());
    const ProcessResult result = outcome(source, flags + " --max-output=" + limit);
    EXPECT_EQ(result.status, 4) << source;
    EXPECT_TRUE(result.out == output) << source << " wrote " << result.out.size() << " bytes";
    EXPECT_EQ(result.err, GetParam() == "Function" ? ""
                                                   : "p.bf: error: stopped at the limit of " +
                                                         limit + " bytes of output\n");
  }
};
INSTANTIATE_TEST_SUITE_P(, OutputLimit, testing::Values("Run", "IrText", "C", "Function"),
                         [](const auto& way) { return way.param; });

TEST_P(OutputLimit, StopsAtTheFirstByteTooMany) {
  expectCut(",.[]", "", "");
  expectCut(",...[]", "--unbuffered", "aa");
  expectCut(",[.]", "", std::string(70'000, 'a'));
}

TEST_P(OutputLimit, CountsWhatWasComputedWhileCompiling) {
  expectCut("+.+.+.+.", "", "\1\2\3");
}

TEST_P(OutputLimit, CountsBytesAndNotValues) {
  expectCut("-[.]", "--io=utf8 --cell-bits=16", "\xef\xbf\xbf\xef");
  expectCut("-[.]", "--io=decimal", "255\n25");
}

TEST_P(OutputLimit, LetsAProgramWriteJustAsMuch) {
  const ProcessResult result = outcome(",..,.", "--max-output=3");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out + result.err, "aaa");
}

using OutputLimitInIr = DriverTest;

TEST_F(OutputLimitInIr, CannotBeChanged) {
  write("p.bfir", "bfir 4\nmachine max-output 5\n");
  EXPECT_EQ(bfaot({"--max-output=5", "p.bfir"}).status, 0);
  EXPECT_THAT(bfaot({"--max-output=6", "p.bfir"}).err, HasSubstr("--max-output conflicts"));
}

} // namespace
} // namespace bfaot::driver
