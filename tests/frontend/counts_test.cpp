// Repeat counts: what they mean, their limits, and the warning for a file that is read without.
#include "tests/frontend/parse_helper.h"

#include <gmock/gmock.h>

namespace bfaot::frontend {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Counts, MeanTheirRepeats) {
  const std::string plain = lower("++++++++++++[>>>-,,<<<]...");
  EXPECT_EQ(lower("+{c}[>{3}-{1},{2}<<{02}]+{0}.{3}", {.counts = Counts::Hex}), plain);
  EXPECT_EQ(lower("+{B}+[>{3}- {7} ,,<{3}]...", {.counts = Counts::Hex}), plain);
  EXPECT_EQ(lower("12+ 7[3>1-2, 9 <2<5]0+3.4", {.counts = Counts::Before}), plain);
  EXPECT_EQ(lower("9+12[5>3-1,2<<2] 7+0.3", {.counts = Counts::After}), plain);
}

TEST(Counts, BeforeComeWithAssignments) {
  EXPECT_EQ(lower(",=>3=>0=", {.counts = Counts::Before}), lower(",[-]>[-]+++>[-]"));
  EXPECT_EQ(lower(",=3", {.counts = Counts::After}), lower(","));
}

TEST(Counts, KeepThePositionsOfTheFile) {
  EXPECT_EQ(lowerWithSpans("\u00e9+{41}\n .", {.counts = Counts::Hex}),
            "[0] += 65  @1:2-1:6\nwrite [0]  @2:2\n");
}

TEST(Counts, AreNeverExpanded) {
  EXPECT_EQ(
      lower("+4294967295+4294967295>1073741824", {.machine = {{64}}, .counts = Counts::After}),
      "[0] += 8589934590\nmove 1073741824\n");
}

TEST(Counts, PastALimitAreLocatedErrors) {
  const Options after = {.counts = Counts::After};
  EXPECT_EQ(lower(".\n +4294967296", after), "2:2: this count is over the limit of 4294967295");
  EXPECT_THAT(lower("+{" + std::string(40, 'f') + "}", {.counts = Counts::Hex}),
              StartsWith("1:1: this count is over"));
  EXPECT_THAT(lower("18446744073709551617-", {.counts = Counts::Before}),
              StartsWith("1:1: this count is over"));
  EXPECT_THAT(lower(">1073741824[-]>", after), StartsWith("1:15: these moves add up"));
  EXPECT_THAT(lower(">1073741824[>]>", after), StartsWith("1:13: these moves add up"));
  EXPECT_THAT(lower(">1073741824[<]>1073741824", after), StartsWith("move "));
  EXPECT_THAT(lower(".999999,2", after), StartsWith("1:8: the counts of '.' and ',' add up"));
}

TEST(Counts, InBracesMustBeWhole) {
  for (const char* text : {"+{", "+{}", "+{1f", "+{1\nf}", "+{0x1f}", "+{ 1}"})
    EXPECT_EQ(lower(text, {.counts = Counts::Hex}), "1:2: expected hexadecimal digits and '}'");
}

TEST(Counts, ThatAreNotReadGetAWarning) {
  for (const auto& [text, option] : {std::pair{"+{41}.", "hex"},
                                     {"start:\n>{a}+{ff}.", "hex"},
                                     {"8+[>8+<-]>+.", "before"},
                                     {"65+.", "before"},
                                     {"8+ eight\n[>8+<-] times eight\n>+.", "before"},
                                     {"{++2-[[-] ++++[>++++<-]>>>>>>>. []]}\n=65+.", "before"},
                                     {"+8[>+8<-]>+.", "after"},
                                     {"+72.+29.+7..+3.", "after"}})
    EXPECT_THAT(messages(text), HasSubstr("hint: compile it with --counts=" + std::string(option)))
        << text;
  EXPECT_THAT(messages("+{41}.", {.counts = Counts::After}), HasSubstr("--counts=hex"));
  EXPECT_EQ(messages("+8[>+8<-]>+.", {.counts = Counts::After}), "");
}

TEST(Counts, AreNotSeenInNotes) {
  for (const char* text : {"+++ 3\n>> 2", "+++3 >>2 ++2", ">1+>2+>3 <0", "[ 8+[>8+<-] ]+",
                           "+ add +5 and +7", "++++++++[>2++++<1-]", "+2 is the plan", "+{x}"})
    EXPECT_EQ(messages(text), "") << text;
}

} // namespace
} // namespace bfaot::frontend
