// Statistics, the JSON format and the reports, on made-up samples.
#include "bench/tool/chart.h"
#include "bench/tool/comparison.h"
#include "bench/tool/report.h"
#include "bench/tool/results_json.h"
#include "tests/support/process.h"

#include <gmock/gmock.h>

namespace bfaot::bench {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string sampleText() {
  return test::readFile(BFAOT_SOURCE_DIR "/tests/bench/results_v1.json");
}

Results sample() {
  return llvm::cantFail(parseResults(sampleText()));
}

std::string errorAfterReplacing(const std::string& old, const std::string& replacement) {
  std::string text = sampleText();
  return llvm::toString(
      parseResults(text.replace(text.find(old), old.size(), replacement)).takeError());
}

TEST(Statistics, MedianAndSpread) {
  EXPECT_DOUBLE_EQ(median({9, 1, 2}), 2);
  EXPECT_DOUBLE_EQ(median({9, 1, 2, 4}), 3);
  EXPECT_EQ(formatTime({0.09, 0.1, 0.11}), "100 ms ±10%");
  EXPECT_EQ(formatTime({12.34}), "12.3 s");
}

TEST(Statistics, MarksNoise) {
  EXPECT_EQ(formatRatio(timeRatio({2, 2.1}, {1, 1.05})), "2.00x");
  EXPECT_EQ(formatRatio(timeRatio({1.1, 1.5, 1.6}, {0.9, 1, 1.2})), "~1.50x");
  EXPECT_EQ(formatRatio(timeRatio({1.01, 1.01}, {1, 1})), "~1.01x");
  EXPECT_EQ(formatRatio(timeRatio({1.15}, {1})), "~1.15x");
  EXPECT_EQ(formatRatio(timeRatio({0.0006}, {0.0003})), "~2.00x");
}

TEST(Statistics, GeometricMeanSkipsGaps) {
  EXPECT_EQ(formatRatio(geometricMean({Ratio{2}, std::nullopt, Ratio{8}})), "4.00x");
  EXPECT_EQ(formatRatio(geometricMean({})), "-");
}

TEST(ResultsJson, ReadsVersionOneAndRoundTrips) {
  const Results results = sample();
  EXPECT_EQ(results.contenders[1].run, "a {source}");
  EXPECT_THAT(results.programs[0].measurements[0].runSeconds, ElementsAre(0.9, 1, 1.1));
  const Results again = llvm::cantFail(parseResults(toJson(results)));
  EXPECT_EQ(toJson(again), toJson(results));
  EXPECT_EQ(toTerminalText(report(again)), toTerminalText(report(results)));
}

TEST(ResultsJson, RefusesWhatItCannotRead) {
  EXPECT_THAT(errorAfterReplacing("\"version\": 1", "\"version\": 2"), HasSubstr("version 2"));
  EXPECT_THAT(errorAfterReplacing("bfaot-bench", "other"), HasSubstr("not results"));
  EXPECT_THAT(errorAfterReplacing("{", ""), HasSubstr("not JSON"));
  EXPECT_THAT(errorAfterReplacing("timed-out", "late"), HasSubstr("measurements[2].status"));
  EXPECT_THAT(errorAfterReplacing("[30]", "[0]"), HasSubstr("above zero"));
  EXPECT_THAT(errorAfterReplacing("a|b", "c"), HasSubstr("a measurement for each"));
}

TEST(Report, TakesTheBestRightRivalOfEachProgram) {
  EXPECT_THAT(
      report(sample()).back().rows,
      ElementsAre(ElementsAre("Program", "bfaot", "a|b", "<C>", "Speed-up"),
                  ElementsAre("first", "1.00 s ±10%", "2.00 s ±0%", "timed out", "2.00x"),
                  ElementsAre("second", "500 ms ±0%", "wrong output", "4.00 s ±0%", "8.00x"),
                  ElementsAre("Geometric mean", "", "2.00x (1 of 2)", ">15.5x", "4.00x")));
}

TEST(Report, RacesFromSourceToExitBesideRunTime) {
  Results results = sample();
  for (ProgramResults& program : results.programs)
    for (Measurement& each : program.measurements)
      each.sourceToExitSeconds = each.runSeconds;
  results.programs[0].measurements[0].sourceToExitSeconds = {8};
  const std::vector<Table> tables = report(llvm::cantFail(parseResults(toJson(results))));
  ASSERT_EQ(tables.size(), report(sample()).size() + 1);
  EXPECT_EQ(tables.front().rows[1].back(), "8.00 s");
  EXPECT_EQ(tables[tables.size() - 2].rows[1].back(), "2.00x");
  EXPECT_THAT(tables.back().rows[1],
              ElementsAre("first", "8.00 s", "2.00 s ±0%", "timed out", "0.25x"));

  Results faster = results;
  faster.programs[0].measurements[0].sourceToExitSeconds = {4};
  EXPECT_EQ(compare(results, faster).rows[1].back(), "0.50x");
  EXPECT_EQ(compare(sample(), faster).rows[0].back(), "Executable");
}

TEST(Report, ComparesTwoRuns) {
  Results faster = sample();
  faster.programs[1].measurements[0].runSeconds = {0.125};
  const Table table = compare(sample(), faster);
  EXPECT_EQ(table.rows[1][4], "~1.00x");
  EXPECT_EQ(table.rows[2][4], "0.25x");
  EXPECT_EQ(table.rows[3][4], "0.25x (1 of 2)");
}

TEST(Report, KeepsNoiseOutOfTheMeanOfAComparison) {
  Results noisy = sample();
  noisy.programs[0].measurements[0].runSeconds = {1, 4, 4};
  const Table table = compare(sample(), noisy);
  EXPECT_EQ(table.rows[1][4], "~4.00x");
  EXPECT_EQ(table.rows[3][4], "~1.00x");
  EXPECT_THAT(regressions(sample(), noisy, 0), ElementsAre());
}

TEST(Regressions, AreWhatBfaotLostBeyondTheLimit) {
  Results after = sample();
  after.programs[0].measurements[1].runSeconds = {100};
  after.programs[1].measurements[0].runSeconds = {1, 1, 1};
  EXPECT_THAT(regressions(sample(), after, 99.5),
              ElementsAre("second, bfaot: 2.00x the run time, which is over 99.5% more"));
  EXPECT_THAT(regressions(sample(), after, 100), ElementsAre());
  EXPECT_THAT(regressions(after, sample(), 0), ElementsAre());
  after.programs[0].measurements[0].status = Status::WrongOutput;
  EXPECT_THAT(regressions(sample(), after, 100), ElementsAre("first, bfaot: wrong output"));
  after.programs.clear();
  EXPECT_THAT(regressions(sample(), after, 100), ElementsAre(HasSubstr("no measurement")));
}

TEST(Regressions, IncludeCompileTimeWhereThatWasTheBenchmark) {
  Results before = sample();
  before.programs[0].measurements[0].compileSeconds = {1, 1};
  Results after = before;
  after.programs[0].measurements[0].compileSeconds = {3, 3};
  EXPECT_THAT(regressions(before, after, 10), ElementsAre());
  after.yardstickSeconds = {1};
  EXPECT_THAT(regressions(before, after, 10), ElementsAre(HasSubstr("3.00x the compile time")));
}

TEST(Report, AlignsAndEscapes) {
  const Table table{"Title", {{"Name", "Time"}, {"é|x", "~1"}}, 1, {"Note."}};
  EXPECT_EQ(toTerminalText(table), "Title\n\nName  Time\n----  ----\né|x     ~1\n\nNote.\n");
  EXPECT_EQ(toMarkdown(table),
            "## Title\n\n| Name | Time |\n| ---- | ---: |\n| é\\|x |  \\~1 |\n\n- Note.\n");
}

TEST(Report, NamesStayTextInMarkdown) {
  const Table table{
      "#", {{"[a](b) _c_"}, {"&lt;\n<b>\xff"}}, 1, {"1. x", "- x", "> x", "http://x"}};
  const std::string markdown = toMarkdown(table);
  for (const char* text : {R"(## \#)", R"(\[a\](b) \_c\_)", R"(\&lt;\\x0a\<b>\\xff)", R"(- 1\. x)",
                           R"(- \- x)", R"(- \> x)", R"(- http\://x)"})
    EXPECT_THAT(markdown, HasSubstr(text));
}

TEST(Chart, NamesAreValidXmlAndSafeForATerminal) {
  Results results = sample();
  results.programs[0].name = "a\x1b\xff\uFFFF&é";
  EXPECT_THAT(toSvg(results), HasSubstr(R"(>a\x1b\xff\xef\xbf\xbf&amp;é<)"));
  EXPECT_THAT(toTerminalText(report(results)), HasSubstr(R"(a\x1b\xff)"));
}

TEST(Chart, ShowsEveryRatioAndEscapesNames) {
  const std::string svg = toSvg(sample());
  for (const char* text : {">&lt;C&gt;<", ">2.00x<", ">8.00x<", ">&gt;30.0x<", ">failed<"})
    EXPECT_THAT(svg, HasSubstr(text));
}

} // namespace
} // namespace bfaot::bench
