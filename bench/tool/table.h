// Tables of text, for a terminal or as Markdown, and the way that figures are written in them.
#pragma once

#include "bench/tool/statistics.h"

namespace bfaot::bench {

struct Table {
  std::string title;
  /// The first is the heading. A row may be short.
  std::vector<std::vector<std::string>> rows;
  /// The columns before this one hold names and are set to the left; the rest, to the right.
  std::size_t firstFigure = 1;
  std::vector<std::string> notes = {};
};

std::string toTerminalText(llvm::ArrayRef<Table> tables);
std::string toMarkdown(llvm::ArrayRef<Table> tables);

/// The median and the spread. Each of these gives `-` where there is nothing to show.
std::string formatTime(llvm::ArrayRef<double> seconds);
std::string formatBytes(std::uint64_t bytes);
/// `~` marks noise, and `>` a lower bound.
std::string formatRatio(const std::optional<Ratio>& ratio);
/// The run time, or why there is none.
std::string runCell(const Measurement& measurement);
/// Says so if some programs are missing from the mean.
std::string meanCell(const Ratios& ratios);

constexpr const char* marksNote =
    "Times are medians ± half the range. ~ is within noise; > is cut short by the time-out.";

} // namespace bfaot::bench
