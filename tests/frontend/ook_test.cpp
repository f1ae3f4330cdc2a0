// Ook! as people write it, and the messages for the ways in which it goes wrong.
#include "tests/frontend/parse_helper.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace bfaot::frontend {
namespace {

using testing::HasSubstr;
using testing::Not;

const Options asOok = {.language = Language::Ook};
const std::string brainfuck = "++[>+++<-]>.,.++";

/// That program, with four commands on each line.
std::string spelled(const std::string& word, const std::string& gap = " ") {
  constexpr std::string_view commands = "><+-.,[]";
  constexpr std::string_view pairs = ".? ?. .. !! !. .! !? ?!";
  std::string text;
  for (const auto [index, command] : llvm::enumerate(brainfuck)) {
    const std::size_t at = 3 * commands.find(command);
    text += fmt::format("{0}{1}{2}{0}{3}", word, pairs[at], word.empty() ? "" : gap, pairs[at + 1]);
    text += index % 4 == 3 ? "\n" : gap;
  }
  return text;
}

std::string replaced(std::string text, const std::string& old, const std::string& replacement) {
  return text.replace(text.find(old), old.size(), replacement);
}

void expectTheProgram(const std::string& text) {
  ASSERT_EQ(lower(text, asOok), lower(brainfuck)) << text;
  EXPECT_EQ(messages(text, asOok), "") << text;
}

TEST(Ook, MeansTheSameAsBrainfuck) {
  EXPECT_EQ(lower("Ook. Ook? Ook? Ook. Ook. Ook. Ook! Ook! Ook! Ook. Ook. Ook! Ook! Ook? Ook? Ook!",
                  asOok),
            lower("><+-.,[]"));
}

TEST(Ook, TakesAnySpacingAndIgnoresOtherText) {
  EXPECT_EQ(lowerWithSpans("Ook.Ook. [Ook-] Ook!\r\n\tOok. Ook", asOok),
            "[0] += 1  @1:1-1:8\nwrite [0]  @1:17-2:5\n");
  EXPECT_EQ(lower("addOok. Ook.", asOok), "[0] += 1\n");
}

TEST(Ook, TakesAnyWordInAnyCase) {
  for (const char* word : {"Ook", "ook", "OOK", "Blub", "a", "Müh", "Ук", "喵"})
    for (const char* gap : {" ", "", "\t", "\u00A0", ", "})
      expectTheProgram(spelled(word, gap));
  expectTheProgram(replaced(replaced(spelled("Ook"), "Ook", "OOK"), "Ook", "ook"));
  expectTheProgram(replaced(spelled("Ук"), "Ук", "уК"));
}

TEST(Ook, TakesTheMarksAlone) {
  for (const char* gap : {" ", "", "  "})
    expectTheProgram(spelled("", gap));
  EXPECT_EQ(lower(". .\n! .", asOok), "[0] += 1\nwrite [0]\n");
}

TEST(Ook, LeavesThePunctuationOfCommentsAlone) {
  for (const char* word : {"Ook", "ook", "Blub", ""})
    for (const std::string comment :
         {"Look. A book! Why? Wait... (really). See p.ook, or any .ook file, v1.2.\n",
          "Ha! Ha!\n--------------------------------------------------------\n"})
      expectTheProgram(fmt::format("{0}{1}{0}", comment, spelled(word)));
  expectTheProgram(std::string(70, '.') + "\n" + spelled("Ook"));
  expectTheProgram(replaced(spelled("Ook"), "\n", " OK.\n"));
  expectTheProgram("\x1b[1;32m" + spelled("Blub") + "\x1b[0m");
  expectTheProgram("Written in ook.\n" + spelled("Ook"));
  expectTheProgram("A sum in Ook!\n" + spelled("Blub"));
  expectTheProgram("A sum in Ook!\n" + spelled(""));
}

TEST(Ook, ErrorsAreLocated) {
  EXPECT_EQ(lower("Ook. Ook. Ook!", asOok), "1:11: this last word has no partner");
  EXPECT_EQ(lower("Ook. Ook. Ook? Ook?", asOok), "1:11: 'Ook? Ook?' is not a command");
  EXPECT_EQ(lower("Ook! Ook?", asOok), "1:1: unmatched 'Ook! Ook?': this loop is never closed");
  EXPECT_EQ(lower("Ook? Ook!", asOok), "1:1: unmatched 'Ook? Ook!': no loop is open here");
  EXPECT_EQ(lower("Moo? Moo!", asOok), "1:1: unmatched 'Moo? Moo!': no loop is open here");
  EXPECT_EQ(lower(".. ??", asOok), "1:4: '?\?' is not a command");
}

TEST(Ook, FileWithNoWordIsAnError) {
  for (const char* text : {"++[>+<-]>.", ",.", ",.,.", "+ + + . .", "Ha! Ha! +++[>+<-]>..."}) {
    EXPECT_THAT(lower(text, asOok), HasSubstr("has no word")) << text;
    EXPECT_THAT(messages(text, asOok), HasSubstr("--lang=bf")) << text;
  }
  EXPECT_THAT(messages("This is no Ook!\n+++[>+<-]>.", asOok), HasSubstr("--lang=bf"));
  for (const char* text : {"\n Dear reader, hello. Why?", "\n Ook。 Ook。"}) {
    EXPECT_EQ(lower(text, asOok),
              "2:2: this file is read as Ook!, but has no word of that language");
    EXPECT_THAT(messages(text, asOok), Not(HasSubstr("--lang")));
  }
  EXPECT_EQ(lower(" \n", asOok), "");
}

TEST(Ook, ErrorPointsAtTheWordThatShiftsThePairs) {
  const std::string program = spelled("Ook");
  const std::vector<std::pair<std::string, std::string>> causes = {
      {"A sum in Ook!\n\n" + program, "1:10: this word seems to belong to a comment"},
      {"Ook! program by me\n" + program, "1:1: this word seems"},
      {"Ook!\n" + program, "1:1: this word seems"},
      {"# Ook.\n" + program, "1:3: this word seems"},
      {replaced(program, "\n", " the best Ook. ever\n"), "1:50: this word seems"},
      {"All in Blub.\n" + spelled("Blub"), "1:8: this word seems"},
      {replaced(program, " Ook.", " Ook"), "1:6: this looks like a damaged word"},
      {replaced(program, " Ook.", " Ok."), "1:6: this looks like a damaged word"},
      {replaced(program, " Ook.", " Ook ."), "1:6: this looks like a damaged word"},
      {replaced(program, " Ook.", " Ook。"), "1:6: this looks like a damaged word"},
      {replaced(spelled(""), " ..", " .…"), "1:5: this looks like a damaged word"},
      {replaced(program, "\n", "\nOok. "), "2:1: this line has an odd number of words"},
  };
  for (const auto& [text, cause] : causes)
    EXPECT_THAT(lower(text, asOok), HasSubstr("\n" + cause)) << text;
}

TEST(Ook, ShiftsThatCancelAreWarnedAbout) {
  EXPECT_THAT(messages("In Ook!\nOok. Ook. Ook. Ook. Ook! Ook.\nThat was Ook.", asOok),
              testing::AllOf(HasSubstr("1:4: warning"), HasSubstr("3:10: warning")));
  EXPECT_THAT(messages("In Ook! as Ook! is fun\n" + spelled("Ook"), asOok),
              HasSubstr("1:4: warning"));
  EXPECT_THAT(messages("Ook. Ook. Ook！ Ook。 Ook! Ook.", asOok), HasSubstr("1:11: warning"));
}

TEST(Ook, ReadAsBrainfuckIsWarnedAbout) {
  for (const char* word : {"Ook", "OOK", "Blub", ""})
    EXPECT_THAT(messages("A sum\n" + spelled(word)),
                testing::AllOf(HasSubstr("2:"), HasSubstr("[language]"), HasSubstr("--lang=ook")));
  EXPECT_THAT(messages("[draft\n" + spelled("Ook")), HasSubstr("--lang=ook"));
  for (const char* text : {"Not Ook! Ook! is slower\n+++[>+<-]>", "+ . . .", "Done. Done.", "+.!"})
    EXPECT_EQ(messages(text), "") << text;
}

TEST(Ook, HasTheDebugHash) {
  EXPECT_EQ(lower("Ook. Ook. #", {.language = Language::Ook, .debugHash = true}),
            "[0] += 1\ndump [0]\n");
}

} // namespace
} // namespace bfaot::frontend
