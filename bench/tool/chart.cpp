// Picks the ratios to show, and draws them as horizontal bars that start at 1x.
#include "bench/tool/chart.h"

#include "bench/tool/table.h"
#include "bench/tool/text.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace bfaot::bench {
namespace {

/// They can be told apart with the common kinds of colour blindness.
constexpr std::array colours = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"};
constexpr double width = 820;
constexpr double margin = 20;
constexpr double barHeight = 15;
constexpr double groupGap = 10;
constexpr double letterWidth = 7;
constexpr double roomForFigure = 56;

struct Group {
  std::string label;
  /// One for each series.
  std::vector<std::optional<Ratio>> bars = {};
};

struct Chart {
  std::string title;
  std::vector<std::string> series = {};
  std::vector<Group> groups = {};
};

Chart compileTimeChart(const Results& results) {
  Chart chart{"Compile time relative to the yardstick"};
  for (const Contender& contender : results.contenders)
    chart.series.push_back(contender.name);
  for (const ProgramResults& program : results.programs) {
    Group& group = chart.groups.emplace_back(Group{program.name});
    for (const Measurement& each : program.measurements)
      group.bars.push_back(timeRatio(each.compileSeconds, results.yardstickSeconds));
  }
  return chart;
}

Chart runTimeChart(const Results& results) {
  Chart chart{"Run time relative to " + results.contenders.front().name};
  const std::size_t count = results.contenders.size();
  if (count - 1 > colours.size()) {
    chart.series = {"Geometric mean"};
    for (std::size_t index = 1; index < count; ++index)
      chart.groups.push_back(
          {results.contenders[index].name, {geometricMean(runRatios(results, index))}});
    std::ranges::sort(chart.groups, std::greater(), [](const Group& group) {
      return group.bars.front().value_or(Ratio{0}).value;
    });
    return chart;
  }
  for (const ProgramResults& program : results.programs)
    chart.groups.push_back({program.name});
  chart.groups.push_back({"Geometric mean"});
  for (std::size_t index = count > 1 ? 1 : 0; index < count; ++index) {
    chart.series.push_back(results.contenders[index].name);
    auto ratios = runRatios(results, index);
    ratios.push_back(geometricMean(ratios));
    for (const auto& [group, ratio] : llvm::zip(chart.groups, ratios))
      group.bars.push_back(ratio);
  }
  return chart;
}

std::string text(double x, double y, const std::string& words, const char* attributes = "") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}'{}>{}</text>\n", x, y, attributes,
                     escapeXml(words));
}

std::string box(double x, double y, double boxWidth, double height, const char* colour) {
  return fmt::format("<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}' fill='{}'/>\n", x,
                     y, boxWidth, height, colour);
}

class Painter {
public:
  explicit Painter(const Chart& chart) : chart(chart) {
    for (const Group& group : chart.groups) {
      left = std::max(left, margin + letterWidth * static_cast<double>(group.label.size() + 2));
      for (const std::optional<Ratio>& bar : group.bars) {
        lowest = std::min(lowest, bar.value_or(Ratio()).value);
        highest = std::max(highest, bar.value_or(Ratio()).value);
      }
    }
    left = std::min(left, width / 2);
  }

  std::string paint(const std::string& footer) {
    svg = text(margin, 30, chart.title, " font-size='16' font-weight='bold'");
    paintLegend();
    const double groupHeight = barHeight * static_cast<double>(chart.series.size()) + groupGap;
    const double bottom = y + groupHeight * static_cast<double>(chart.groups.size());
    paintAxis(bottom);
    y += groupGap / 2;
    for (const Group& group : chart.groups)
      paintGroup(group);
    svg += text(margin, bottom + 42, footer, " fill='#666' font-size='11'");
    return fmt::format("<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' "
                       "viewBox='0 0 {0} {1}' font-family='sans-serif' font-size='12' "
                       "fill='#222'>\n{2}{3}</svg>\n",
                       width, bottom + 56, box(0, 0, width, bottom + 56, "#fff"), svg);
  }

private:
  double xOf(double ratio) const {
    const double share = std::log(ratio / lowest) / std::log(highest / lowest);
    return left + share * (width - margin - roomForFigure - left);
  }

  void paintLegend() {
    double x = margin;
    for (const auto& [index, name] : llvm::enumerate(chart.series)) {
      const double length = 36 + letterWidth * static_cast<double>(name.size());
      if (x > margin && x + length > width) {
        x = margin;
        y += 18;
      }
      svg += box(x, y - 10, 12, 12, colours[index % colours.size()]) + text(x + 17, y, name);
      x += length;
    }
    y += 16;
  }

  void paintAxis(double bottom) {
    const bool hasRoom = highest / lowest < 1e5;
    for (int decade = static_cast<int>(std::floor(std::log10(lowest)));
         decade <= std::log10(highest); ++decade)
      for (const double factor : {1, 2, 5}) {
        const double tick = factor * std::pow(10, decade);
        if (tick < lowest || tick > highest || (factor > 1 && !hasRoom))
          continue;
        svg += box(xOf(tick) - 0.5, y, 1, bottom - y, tick == 1 ? "#222" : "#e4e4e4");
        svg += text(xOf(tick), bottom + 16, fmt::format("{:g}x", tick), " text-anchor='middle'");
      }
  }

  void paintGroup(const Group& group) {
    svg += text(left - 10, y + barHeight * static_cast<double>(group.bars.size()) / 2 + 4,
                group.label, " text-anchor='end'");
    for (const auto& [index, bar] : llvm::enumerate(group.bars)) {
      const double from = std::min(xOf(1), xOf(bar.value_or(Ratio()).value));
      const double to = std::max(xOf(1), xOf(bar.value_or(Ratio()).value));
      svg += box(from, y + 1, to - from, barHeight - 2, colours[index % colours.size()]);
      svg +=
          text(to + 5, y + barHeight - 3.5, bar ? formatRatio(bar) : "failed", " font-size='11'");
      y += barHeight;
    }
    y += groupGap;
  }

  const Chart& chart;
  double left = margin;
  double lowest = 1;
  double highest = 2;
  double y = 54;
  std::string svg;
};

} // namespace

std::string toSvg(const Results& results) {
  const Chart chart =
      results.yardstickSeconds.empty() ? runTimeChart(results) : compileTimeChart(results);
  return Painter(chart).paint("Further right is slower. ~ within noise, > timed out. " +
                              results.machine + ".");
}

} // namespace bfaot::bench
