// Each warning fires where it should, and only where it is true.
#include "compiler/frontend/warnings.h"
#include "tests/frontend/parse_helper.h"
#include "tests/support/reference.h"

#include <gtest/gtest.h>

#include <random>

namespace bfaot::frontend {
namespace {

using ir::EofRule;

std::vector<Diagnostic> warningsFor(const std::string& text, const Options& options = {}) {
  const Source source = {"t.bf", text};
  return findWarnings(source, options, llvm::cantFail(parse(source, options)));
}

/// Each warning as `name@column`.
std::string summary(const std::string& text, const Options& options = {}) {
  std::string result;
  for (const Diagnostic& warning : warningsFor(text, options))
    result += (result.empty() ? "" : " ") + std::string(warning.name) + "@" +
              std::to_string(warning.position.column);
  return result;
}

Options withEof(EofRule rule) {
  return {.machine = {.width = {}, .eof = rule}};
}

TEST(EndlessLoop, IsFound) {
  for (const char* text : {"+[]", ",[>+<]", "+[.]", ",[+-]", ",[[-]+]", ",[>[->+<]<]", "+[--]",
                           "+[>,.<]", "+[>[-]+]", "+[ spin forever ]"})
    EXPECT_EQ(summary(text), "endless-loop@2") << text;
  EXPECT_EQ(summary(",[" + std::string(256, '+') + "]"), "endless-loop@2");
}

TEST(EndlessLoop, IsJudgedAlikeAfterAStartThatBecomesData) {
  EXPECT_EQ(summary("+>+>+>+[]", {.mostRunsUnshared = 2}), "endless-loop@8");
  EXPECT_EQ(summary("+>+>+><[-][ a[] is + [] here ]", {.mostRunsUnshared = 2}), "");
}

TEST(EndlessLoop, IsNotClaimedOfLoopsThatMayEnd) {
  for (const char* text :
       {",[-]", ",[>]", ",[--]", "++[--]", ",[>[<->-]<]", ",[[>]<]", ",[[-]]", ",[>+]", "+[-[-]>]"})
    EXPECT_EQ(summary(text), "") << text;
  EXPECT_EQ(summary(",[" + std::string(256, '+') + "]", {.machine = {{16}}}), "");
}

TEST(EndlessLoop, IsNotClaimedFromForgottenCells) {
  std::string far;
  for (int cell = 0; cell < 5000; ++cell)
    far += ">+";
  EXPECT_EQ(summary(",[-" + far + std::string(5000, '<') + "]"), "");
}

TEST(CommentLoops, AreNotWarnedAbout) {
  for (const char* text : {"[.]", "[ a, b. +[] \u2013> ]", ",[-][.]", "+>[.]", ",[->+<]>>[,.]",
                           ",[>[-][.]<-]", "+-[]", ",[>]<[]", "+[>[ A remark, in a loop. ]<-]"})
    EXPECT_EQ(summary(text), "") << text;
}

TEST(EofLoop, SuggestsTheRuleThatEndsIt) {
  const auto hint = [](const char* text, EofRule rule) {
    const std::vector<Diagnostic> warnings = warningsFor(text, withEof(rule));
    return warnings.empty() ? "" : warnings[0].hint.substr(warnings[0].hint.rfind(' ') + 1);
  };
  EXPECT_EQ(summary(",[.,]"), "eof-loop@2");
  EXPECT_EQ(summary(",[ echo it . and read more , ]"), "eof-loop@2");
  EXPECT_EQ(hint(",[.,]", EofRule::Unchanged), "--eof=zero");
  EXPECT_EQ(hint(",[.,]", EofRule::MinusOne), "--eof=zero");
  EXPECT_EQ(hint(",[.,]", EofRule::Zero), "");
  EXPECT_EQ(hint(",+[-.,+]", EofRule::Unchanged), "--eof=minus-one");
  EXPECT_EQ(hint(",+[-.,+]", EofRule::Zero), "--eof=minus-one");
  EXPECT_EQ(hint(",+[-.,+]", EofRule::MinusOne), "");
  EXPECT_EQ(hint(",[.[-],]", EofRule::Unchanged), "");
  EXPECT_EQ(hint(",[>,]", EofRule::Unchanged), "");
  EXPECT_EQ(hint(",[>,]", EofRule::MinusOne), "--eof=zero");
}

TEST(EofLoop, IsFoundInLoopsThatMoveOverFreshCells) {
  for (const char* text : {"+,+[>,+]", "+,+[<,+]", ">,+[-.>>,+]", ">,-[>,----------]"})
    EXPECT_EQ(summary(text), "eof-loop@4") << text;
  EXPECT_EQ(warningsFor(",+[->,+]").at(0).hint, "the program seems to expect --eof=minus-one");
  // These end, or may: on a fresh cell's zero, or on a cell that was set before.
  for (const char* text : {",[>,]", ">>-<<,+[>,+]", ",+[>>-<,+]", "-[<]<,+[>,+]", "+[>+]"})
    EXPECT_EQ(summary(text), "") << text;
}

TEST(OffTape, IsFoundOnceWhereItIsCertain) {
  EXPECT_EQ(summary("<+<+", withTapeSize(3)), "off-tape@2");
  EXPECT_EQ(summary(",[->+<]>>>.", withTapeSize(3)), "off-tape@11");
  EXPECT_EQ(summary("+[<+>-]", withTapeSize(3)), "off-tape@4");
  for (const char* text : {">>+", "<>+", "<+->", "[<+>]", ",[<+>-]", ",[>]<+"})
    EXPECT_EQ(summary(text, withTapeSize(3)), "") << text;
  EXPECT_EQ(summary("<+", {.profile = true}), "");
}

TEST(Typography, IsFoundAmongCommands) {
  for (const char* text :
       {"++\u2013>", "+ \u2014 >", "+.\u2026", ">>\u2212 subtract", "++\x96>", "++\u2014\u2013\n"})
    EXPECT_EQ(summary(text), "typography@3") << text;
}

TEST(Typography, IsLeftAloneInProse) {
  for (const char* text : {"> \u2013 move on", "wait\u2026", "1\u20132", "so\u2026 >",
                           "\u2014\u2014", "+> a \u2014 b", "yes,\u2014 no", "#!/a-\u2013-"})
    EXPECT_EQ(summary(text + std::string("\n+")), "") << text;
}

TEST(Typography, FindsEscapesAndOtherScriptsMarks) {
  for (const std::string replaced :
       {"&gt;",    "&LT;", "&amp;lt;", "&#62;",   "&#x3E;", "&#043;", "&plus;", "&mdash;",
        "&#8230;", "&gt",  "%3E",      "\\u003c", "＋",     "－",     "＜",     "＞",
        "．",      "，",   "［］",     "。",      "、",     "「」",   "ー",     "«",
        "»",       "→",    "←",        "±",       "➕"})
    EXPECT_EQ(summary("++" + replaced + ">"), "typography@3") << replaced;
  for (const char* text : {"+\n＞\n+", "+\n＋＋ twice", "+\n＋＋＋加三", "+\n&gt;&gt; move"})
    EXPECT_EQ(summary(text), "typography@1") << text;
  EXPECT_EQ(summary("++&gt;next"), "typography@3");
}

TEST(Typography, LeavesCommentsThatAvoidCommandsAlone) {
  for (const char* text :
       {"+ if a &lt; b and c ＞ d", "+ 加一，然后输出。", "[-]【清零】", "+ a → b", "+ 100% or R&D",
        "+ « quoted »", "[ ＋＋＋ &gt;+ ]+", "+ 「注」、メモリー", "+ see a%2Bb", "+\n＋ adds one"})
    EXPECT_EQ(summary(text), "") << text;
}

TEST(NoCommands, IsSaidOfTextButNotOfAnEmptyFile) {
  EXPECT_EQ(summary("\n  just words"), "no-commands@3");
  EXPECT_EQ(summary("#!/usr/bin/bfaot --run\n"), "no-commands@1");
  for (const char* text : {"", " \r\n\t", "words +"})
    EXPECT_EQ(summary(text), "") << text;
  EXPECT_EQ(summary("+-", withTapeSize(1)), "");
}

TEST(Language, IsQuestionedForOtherKindsOfFile) {
  for (const char* text : {"bfir 1\nwrite [0]", "bfir 3\nwrite [0]", "{\\rtf1\\ansi +.}",
                           "<!DOCTYPE html><pre>+.</pre>", "PK\3\4+", "\x1F\x8B+"})
    EXPECT_EQ(summary(text), "language@1") << text;
}

TEST(Language, IsQuestionedForSourcesInOtherLanguages) {
  const auto isQuestioned = [](const std::string& name, const std::string& text) {
    const Source source = {name, text};
    return llvm::any_of(findWarnings(source, {}, llvm::cantFail(parse(source, {}))),
                        [](const Diagnostic& each) { return each.name == languageWarning; });
  };
  EXPECT_TRUE(isQuestioned("a.c", "int f(int x) { return x + 1; }"));
  EXPECT_TRUE(isQuestioned("a.py", "print(1 + 2)"));
  EXPECT_TRUE(isQuestioned("<stdin>", "// Nothing\n#include <stdio.h>\n"));
  EXPECT_TRUE(isQuestioned("a.bf", "\t.text\nmain:\n\tret"));
  EXPECT_TRUE(isQuestioned("a", "+" + std::string(40, '\1')));
  EXPECT_FALSE(isQuestioned("a.c", "++++++++[>++++++++<-]>+. letter A"));
  EXPECT_FALSE(isQuestioned("a.bf", "[\n#include <stdio.h>\n]++++++++[>++++++++<-]>+."));
  EXPECT_FALSE(isQuestioned("a.bf", "+ as int main() would"));
}

TEST(Warnings, AreTrueOfRandomPrograms) {
  std::mt19937 random(1);
  constexpr std::array pieces = {"+", "+", "-", "<", ">", ">", ",", "[-]", "[", "[", "]", "]"};
  int claims = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string body;
    for (std::size_t length = random() % 9; length > 0; --length)
      body += pieces[random() % pieces.size()];
    // The loop at column 5 is certain to be entered, with input at its end.
    const std::string text = "+>+<[" + body + "]";
    if (llvm::errorToBool(parseBrainfuck(body).takeError()))
      continue;
    const std::string found = summary(text, withTapeSize(3));
    const test::Fate fate = test::runReference(text, "", {.tapeSize = 3}, 2000).fate;
    if (found.contains("loop@5") || found.contains("off-tape")) {
      ++claims;
      ASSERT_NE(fate, test::Fate::Finished) << text << ": " << found;
    }
  }
  EXPECT_GT(claims, 1000);
}

} // namespace
} // namespace bfaot::frontend
