// What the compiler prints: help, errors, warnings and reports.
#include "passes/pipeline.h"
#include "tests/driver/driver_fixture.h"

namespace bfaot::driver {
namespace {

using Messages = DriverTest;
using testing::ContainsRegex;

std::size_t occurrences(const std::string& text, std::string_view part) {
  return llvm::StringRef(text).count(part);
}

TEST_F(Messages, HelpVersionAndPassesGoToStandardOutput) {
  EXPECT_THAT(bfaot({"--help"}).out, HasSubstr("Examples:"));
  EXPECT_THAT(bfaot({"--version"}).out, StartsWith("bfaot " BFAOT_VERSION));
  const std::string list = "\n" + bfaot({"--list-passes"}).out;
  for (const passes::Pass& pass : passes::allPasses())
    EXPECT_THAT(list, HasSubstr("\n" + std::string(pass.name) + " "));
}

TEST_F(Messages, WrongCommandLineHasStatusTwo) {
  const ProcessResult result = bfaot({"--fast", "p.bf"});
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.err, "bfaot: error: unknown option '--fast'; see 'bfaot --help'\n");
}

TEST_F(Messages, ErrorsShowTheLineInEveryLanguage) {
  write("p.bf", "+\n+]+");
  write("p.ook", "Ook? Ook?");
  write("p.bfir", "bfir 1\nmove x");
  EXPECT_EQ(bfaot({"p.bf"}).err,
            "p.bf:2:2: error: unmatched ']': no loop is open here\n  +]+\n   ^\n");
  EXPECT_THAT(bfaot({"p.ook"}).err, StartsWith("p.ook:1:1: error: 'Ook? Ook?' is not a command"));
  EXPECT_EQ(bfaot({"p.bfir"}).err, "p.bfir:2:6: error: expected a number\n  move x\n       ^\n");
}

TEST_F(Messages, ErrorIsFollowedByItsCause) {
  write("p.ook", "Sum in Ook!\nOok. Ook. Ook. Ook.\n");
  const ProcessResult result = bfaot({"p.ook"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err,
              testing::MatchesRegex(
                  "p.ook:2:16: error: .*\np.ook:1:8: note: .*\n  Sum in Ook!\n {9}\\^\n.*"));
}

TEST_F(Messages, OokOnStandardInputNeedsItsLanguageNamed) {
  const std::string source = "Ook. Ook! Ook! Ook.";
  EXPECT_THAT(bfaot({"--emit=ir", "-"}, source).err, HasSubstr("--lang=ook"));
  for (const char* flag : {"--lang=ook", "--lang=bf", "-Wno-language"})
    EXPECT_EQ(bfaot({"--emit=ir", "-", flag}, source).err, "") << flag;
}

TEST_F(Messages, WarningsAreTheSameAtEveryLevelAndCanBeControlled) {
  write("p.bf", ",[.,]+[]");
  const auto check = [&](const char* flag) { return bfaot({"--emit=ir", "p.bf", flag}); };
  const std::string warnings = check("-O0").err;
  EXPECT_EQ(occurrences(warnings, ": warning: "), 2U);
  for (const char* level : levels)
    EXPECT_EQ(check(level).err, warnings);
  EXPECT_EQ(check("-w").err, "");
  EXPECT_THAT(check("-Wno-eof-loop").err, StartsWith("p.bf:1:7: warning: "));
  EXPECT_THAT(check("-Werror").err, StartsWith("p.bf:1:2: error: "));
  EXPECT_EQ(check("-Werror").status, 1);
  EXPECT_EQ(bfaot({"--emit=ir", "p.bf", "-Werror", "-w"}).status, 0);
}

TEST_F(Messages, RepeatedWarningsAreCapped) {
  std::string source;
  for (int loop = 0; loop < 1000; ++loop)
    source += ",[]";
  const std::string warnings = bfaot({"--emit=ir", "-"}, source).err;
  EXPECT_EQ(occurrences(warnings, ": warning: "), 5U);
  EXPECT_THAT(warnings, HasSubstr("note: 995 more not shown [endless-loop]"));
}

TEST_F(Messages, ColorIsOffInAFileUnlessForced) {
  EXPECT_THAT(bfaot({"-"}, "\x1b[").err,
              testing::AllOf(HasSubstr("error:"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(bfaot({"-", "--color=always"}, "]").err, HasSubstr("\x1b[1;31merror:"));
}

TEST_F(Messages, ReportsGoToStandardError) {
  const std::string source = ",[->++<]>.";
  const auto report = [&](const char* flag) {
    const ProcessResult result = run(source, {flag}, "!");
    EXPECT_EQ(result.out, "B");
    return result.err;
  };
  const std::vector<const passes::Pass*> pipeline = passes::pipelineFor(2);
  const std::string first(pipeline.front()->name);
  EXPECT_EQ(occurrences(report("--print-after=all"), "// IR after "), pipeline.size());
  EXPECT_THAT(report(("--print-after=" + first).c_str()),
              StartsWith("// IR after " + first + "\nbfir 1\n"));
  EXPECT_THAT(report("--stats"), ContainsRegex("\\(parse\\) +0 +8 +1\n" + first));
  EXPECT_THAT(report("--remarks"), StartsWith("p.bf:1:2: remark: "));
  const std::string times = report("--time-passes");
  for (const std::string stage : {"parse", first.c_str(), "codegen", "link", "total"})
    EXPECT_THAT(times, ContainsRegex("\n" + stage + " +[0-9.]+ ms"));
}

TEST_F(Messages, OnlyPassesThatChangeTheIrShowIt) {
  const std::string shown =
      run(",[->++<]>.", {"--passes=scan-loops,offsets,offsets", "--print-after=changed"}, "!").err;
  EXPECT_THAT(shown, StartsWith("// IR after offsets\n"));
  EXPECT_EQ(occurrences(shown, "// IR after "), 1U);
}

TEST_F(Messages, ThePrintedPipelineIsAValueForPasses) {
  EXPECT_EQ(bfaot({"--print-pipeline", "-O0"}).out, "\n");
  std::string list = bfaot({"--print-pipeline", "--disable-pass=multiply-loops"}).out;
  EXPECT_THAT(list, testing::AllOf(StartsWith("fold-runs,"), Not(HasSubstr("multiply-loops"))));
  list.pop_back();
  write("p.bf", ",[->++<]>[>,]<[<]>.");
  EXPECT_EQ(bfaot({"p.bf", "--emit=ir", "-o", "-", "--passes=" + list}).out,
            bfaot({"p.bf", "--emit=ir", "-o", "-", "--disable-pass=multiply-loops"}).out);
}

TEST_F(Messages, IrTextKeepsItsMachine) {
  write("p.bf", ",+[.[-]]");
  bfaot({"--emit=ir", "--cell-bits=16", "--eof=minus-one", "p.bf"});
  EXPECT_EQ(bfaot({"--run", "--cell-bits=16", "p.bfir"}, "a").out, "b");
  EXPECT_EQ(bfaot({"--run", "p.bfir"}).out, "");
  for (const std::string flag :
       {"--cell-bits=8", "--eof=zero", "--tape-size=9", "--profile", "--debug-hash"}) {
    const ProcessResult result = bfaot({"--run", flag, "p.bfir"});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(flag.substr(0, flag.find('=')) + " conflicts with the IR"));
  }
}

} // namespace
} // namespace bfaot::driver
