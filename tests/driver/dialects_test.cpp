// The edges of each dialect, through the real compiler. tests/differential has the bulk.
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using Arguments = std::vector<std::string>;

class Dialects : public DriverTest {
protected:
  /// The output, then the messages, then the status.
  std::string outcome(const std::string& code, Arguments flags, std::string input = {}) const {
    flags.insert(flags.end(), {"--run", "--run-steps=0", "-w", "-e", code});
    const ProcessResult result = bfaot(std::move(flags), std::move(input));
    return result.out + "|" + result.err + "|" + std::to_string(result.status);
  }
};

TEST_F(Dialects, CodeOnTheCommandLineMayLookLikeAnything) {
  for (const char* code : {"-.", "--+.=", "[-,+]-.", "[[.]]-.[[-]]"})
    EXPECT_EQ(outcome(code, {}), "\xff||0") << code;
  for (const char* code : {"", "--", "++", "-h"})
    EXPECT_EQ(outcome(code, {}), "||0") << code;
  EXPECT_EQ(bfaot({"-e", "+."}).status, 0);
  EXPECT_THAT(list(), ElementsAre("a.out"));
}

TEST_F(Dialects, TheLongestWordWins) {
  const std::string words = R"(--words=r,l,a,aa,ö,\,\,,do,od)";
  EXPECT_EQ(outcome(",, aaa + a ö, do r a l aa od r ö", {words, "--io=decimal"}, "7"), "8\n8\n||0");
  EXPECT_THAT(outcome("a\n od", {words}), HasSubstr(":2:2: error: unmatched 'od'"));
  EXPECT_EQ(outcome("in! out! in! out! !x", {"--words=r,l,+,-,out!,in!,(,)", "--bang-input"}, "y"),
            "xy||0");
}

TEST_F(Dialects, ABangInsideALoopIsAComment) {
  EXPECT_EQ(
      outcome("#!/bin/x\n,[.!,]!a]\r\n!\r", {"--bang-input", "--eof=zero", "--newlines=lf"}, "\nb"),
      "a]\n!\nb||0");
}

TEST_F(Dialects, OverflowNamesTheVeryCommand) {
  for (const char* level : levels) {
    EXPECT_EQ(outcome(",.++ + +++", {level, "--overflow=error"}, "\xfc"),
              "\xfc|<command-line>:1:8: error: overflow: '+' on a cell that holds 255\n|3");
    EXPECT_THAT(outcome("-+", {level, "--overflow=error"}),
                HasSubstr(":1:1: error: overflow: '-'"));
  }
  EXPECT_THAT(outcome("Ook. Ook. Ook. Ook. Ook. Ook. Ook. Ook.",
                      {"--lang=ook", "--overflow=error", "--cell-bits=2"}),
              HasSubstr(":1:31: "));
}

TEST_F(Dialects, FaultsInEqualCodeNameTheirOwnCopy) {
  std::string source;
  for (int line = 1; line <= 500; ++line)
    source += ",[+.,]\n";
  const std::string input = std::string(449, '\0') + "abc\xff";
  EXPECT_THAT(outcome(source, {"-w", "--overflow=error"}, input), HasSubstr(":450:3: "));
  EXPECT_THAT(outcome(source, {"-w", "--max-steps=2"}, input), HasSubstr(":450:2: "));
}

/// Trip by trip, these would take centuries.
TEST_F(Dialects, MultiplyLoopsAreSolvedWhereOverflowIsAnError) {
  const Arguments flags = {"--overflow=error", "--cell-bits=64", "--io=decimal", "--max-steps=0"};
  EXPECT_EQ(outcome(",[->+++<]>.", flags, "6148914691236517205"), "18446744073709551615\n||0");
  EXPECT_THAT(outcome(",[->+++<]>.", flags, "6148914691236517206"), HasSubstr(":1:5: "));
  EXPECT_THAT(bfaot({"--overflow=error", "--emit=ir", "-o-", "-e", ",[>,]<,[<]>[->]"}).out,
              testing::AllOf(HasSubstr("by -1"), HasSubstr("mark -1")));
}

TEST_F(Dialects, TextFormatsReplaceOrRefuseWhatIsNotValid) {
  EXPECT_EQ(outcome(",[.,]-.", {"--io=utf8", "--cell-bits=21", "--eof=zero"}, "é\xe2\x82😀"),
            "é\uFFFD😀\uFFFD||0");
  EXPECT_EQ(outcome(",.", {"--io=utf8", "--cell-bits=16"}, "😀"), "\uFFFD||0");
  EXPECT_EQ(outcome(",.,.,.,.", {"--io=decimal"}, " -1\n+300 \n"), "255\n44\n44\n44\n||0");
  EXPECT_EQ(outcome(",.,.", {"--io=decimal"}, "1 - 2"),
            "1\n|<command-line>: error: expected a decimal number in the input\n|1");
}

TEST_F(Dialects, EveryWayRoundMeetsTheStepLimit) {
  for (const char* level : {"-O0", "-O2"})
    for (const char* code : {"+[]", "+[>+]", "+[->+]", "+[[>]+[<]>]", ",+[--]"})
      EXPECT_THAT(outcome(code, {level, "--max-steps=1000", "--eval-steps=0"}),
                  testing::EndsWith("error: stopped at the limit of 1000 steps\n|4"))
          << code;
  for (const char* jump : {"0", "[0]", "1"})
    EXPECT_THAT(outcome(std::string("bfir 3\nmachine max-steps 9\ndispatch {\n} arm 1 {\njump ") +
                            jump + "\n}",
                        {"--lang=ir"}),
                testing::EndsWith("|4"));
}

TEST_F(Dialects, CellsOfARingKeepTheirNumbersAsItTurns) {
  EXPECT_EQ(outcome("+<++" + std::string(38, '>') + "+++#",
                    {"--tape-size=20", "--tape-wrap", "--debug-hash"}),
            "|<command-line>:1:46: pointer 17, cells 13 to 1: 0 0 0 0 [3] 0 2 1 0\n|0");
}

TEST_F(Dialects, IrTextKeepsThem) {
  const Arguments flags = {"--cell-bits=9",  "--tape-size=3", "--tape-wrap", "--overflow=error",
                           "--io=decimal",   "--newlines=lf", "--raw-keys",  "--unbuffered",
                           "--max-steps=50", "--bang-input"};
  Arguments making = flags;
  making.insert(making.end(), {"--emit=ir", "-e", ",[>>>.+]!510"});
  ASSERT_EQ(bfaot(making).status, 0);
  EXPECT_THAT(
      read("a.bfir"),
      StartsWith("bfir 3\nmachine cell-bits 9, eof unchanged, tape-size 3, tape-wrap, "
                 "overflow error, io decimal, newlines lf, raw-keys, unbuffered, max-steps 50\n"));
  EXPECT_EQ(outcome(read("a.bfir"), {"--lang=ir"}),
            "510\n511\n|<command-line>:1:7: error: overflow: '+' on a cell that holds 511\n|3");
  for (const std::string& flag : flags) {
    EXPECT_THAT(outcome("bfir 1", {"--lang=ir", flag}), HasSubstr("conflicts with the IR text"));
    EXPECT_EQ(bfaot({flag, "--emit=ir", "-o-", "a.bfir"}).status, 0) << flag;
  }
}

TEST_F(Dialects, WhatCannotWorkIsRefusedWithWhatWould) {
  const std::vector<std::pair<Arguments, std::string>> cases = {
      {{"x.bf"}, "leave out either"},
      {{"--words=a,b"}, "eight comma-separated words"},
      {{"--words=a,b,c,d,e,f,g,a"}, "given twice"},
      {{"--words=a,b,c,,e,f,g,h"}, "that for '-' is empty"},
      {{"--words=a,b,c,d,e,f,g,h", "--lang=ook"}, "--lang=bf"},
      {{"--bang-input", "--lang=ook"}, "standard input"},
      {{"--tape-wrap"}, "needs --tape-size"},
      {{"--tape-wrap", "--tape-size=9", "--profile"}, "without --tape-wrap"},
      {{"--io=utf8", "--cell-bits=15"}, "--cell-bits=16 or more"},
      {{"--overflow=saturate"}, "wrap|error"},
      {{"--raw-keys", "--target=wasm32-wasi"}, "Linux target"},
      {{"--raw-keys", "--emit=c"}, "stty"},
      {{"--export=f"}, "--emit=obj"},
      {{"--emit=header"}, "--export=NAME"},
      {{"--emit=obj", "--export=9f"}, "C identifier"},
      {{"--emit=obj", "--export=class"}, "run_class"},
      {{"--emit=obj", "--export=f", "--profile"}, "an executable"},
  };
  for (auto [flags, advice] : cases) {
    flags.insert(flags.end(), {"-e", "+."});
    const ProcessResult result = bfaot(flags);
    EXPECT_EQ(result.status, 2) << advice;
    EXPECT_THAT(result.err, HasSubstr(advice));
  }
}

} // namespace
} // namespace bfaot::driver
