// --try-dialects. A step limit ends the programs that would use up their time.
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using testing::EndsWith;

class TryDialects : public DriverTest {
protected:
  std::string report(const std::string& source, std::vector<std::string> flags = {},
                     const std::string& input = "") const {
    flags.insert(flags.end(), {"--try-dialects=-", "--max-steps=100000", "-e", source});
    const ProcessResult result = bfaot(flags, input);
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");
    EXPECT_TRUE(list().empty());
    return result.out;
  }
};

const std::string squares = "[->+>+<<]>[->[->+>+<<]>>[-<<+>>]<<<]>>.";

TEST_F(TryDialects, SaysInALineThatAllAgree) {
  EXPECT_EQ(report(",.", {}, "a"),
            "All dialects agree on this input: the program ends, and writes 1 byte.\n");
}

TEST_F(TryDialects, FindsTheNarrowestCellsThatDoNotWrap) {
  EXPECT_EQ(report("," + squares, {"--io=decimal"}, "20"),
            "1. ends, and writes 4 bytes\n"
            "   first differs from 2 at byte 1, in line 1: \"144\\n\"\n"
            "   --cell-bits=8    wraps a cell at 1:18: '+' on a cell that holds 255\n"
            "2. ends, and writes 4 bytes\n"
            "   first differs from 1 at byte 1, in line 1: \"400\\n\"\n"
            "   --cell-bits=16   wraps no cell\n"
            "   --cell-bits=32   wraps no cell\n"
            "The rule for end of input makes no difference.\n"
            "Most likely: --cell-bits=16, with which no cell wraps.\n");
}

TEST_F(TryDialects, SeesPastAWrapThatDoesNoHarm) {
  EXPECT_THAT(report("-+," + squares, {"--io=decimal"}, "300"),
              EndsWith("Most likely: --cell-bits=32, with which wider cells change nothing.\n"));
}

TEST_F(TryDialects, KnowsAProgramThatCountsOnWrapping) {
  EXPECT_THAT(report("--[>+<++++++]>."),
              EndsWith("--cell-bits=8, with which the output is text.\n"));
}

TEST_F(TryDialects, KnowsAProgramThatRefusesWideCells) {
  const std::string makes256 = "++++++++++++++++[>++++++++++++++++<-]+>";
  EXPECT_THAT(report(makes256 + "[<->[-]]<[-,.[-]]", {}, "a"),
              EndsWith("--cell-bits=8, with which it reads its input.\n"));
}

TEST_F(TryDialects, FindsTheRuleThatEndsTheProgram) {
  const std::string text = report(",+[-.,+]", {}, "ab");
  EXPECT_THAT(text, HasSubstr("does not end"));
  EXPECT_THAT(text, HasSubstr("Most likely: --cell-bits=8 --eof=minus-one,"));
}

TEST_F(TryDialects, SaysWhenItCannotTell) {
  EXPECT_THAT(report("+,.", {"--io=decimal", "--cell-bits=16"}),
              EndsWith("Cannot tell which of these is meant; compare their output:\n"
                       "   --cell-bits=16 --eof=unchanged\n   --cell-bits=16 --eof=zero\n"
                       "   --cell-bits=16 --eof=minus-one\n"));
  EXPECT_THAT(report(",[-]<.", {"--tape-size=9", "-w"}),
              StartsWith("Cannot tell, since all dialects fail alike on this input: the program "
                         "faults after writing 0 bytes: 1:6: ran off the left end"));
}

TEST_F(TryDialects, StopsAProgramThatHasNoLimitOfItsOwn) {
  const auto endless = [&](const char* source) {
    return bfaot({"--try-dialects=-", "--cell-bits=8", "--eof=zero", "-e", source}).out;
  };
  EXPECT_THAT(endless("+.[]"), EndsWith("does not end within 2 s, and writes 1 byte.\n"));
  EXPECT_THAT(endless("+[.]"), EndsWith("does not end within 4 MiB of output.\n"));
}

} // namespace
} // namespace bfaot::driver
