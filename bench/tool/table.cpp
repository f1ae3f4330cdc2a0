// Lays tables out in columns.
#include "bench/tool/table.h"

#include "bench/tool/text.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

#include <array>

namespace bfaot::bench {
namespace {

using Row = std::vector<std::string>;

std::size_t widthOf(const std::string& text) {
  const int width = llvm::sys::unicode::columnWidthUTF8(text);
  return width < 0 ? text.size() : width;
}

/// Makes all rows equally long, and all cells of a column equally wide.
std::vector<Row> padded(const Table& table) {
  std::vector<Row> rows = table.rows;
  for (Row& row : rows)
    row.resize(rows.front().size());
  for (std::size_t column = 0; column < rows.front().size(); ++column) {
    std::size_t width = 2;
    for (const Row& row : rows)
      width = std::max(width, widthOf(row[column]));
    for (Row& row : rows) {
      std::string& cell = row[column];
      cell.insert(column < table.firstFigure ? cell.size() : 0, width - widthOf(cell), ' ');
    }
  }
  return rows;
}

Row ruleUnder(Row heading) {
  for (std::string& cell : heading)
    cell.assign(widthOf(cell), '-');
  return heading;
}

Table escaped(Table table, std::string (*escape)(std::string_view)) {
  table.title = escape(table.title);
  for (Row& row : table.rows)
    for (std::string& cell : row)
      cell = escape(cell);
  for (std::string& note : table.notes)
    note = escape(note);
  return table;
}

std::string threeDigits(double value) {
  return fmt::format("{:.{}f}", value, value < 9.995 ? 2 : value < 99.95 ? 1 : 0);
}

} // namespace

std::string toTerminalText(llvm::ArrayRef<Table> tables) {
  std::string text;
  for (const Table& plain : tables) {
    const Table table = escaped(plain, printable);
    std::vector<Row> rows = padded(table);
    rows.insert(rows.begin() + 1, ruleUnder(rows.front()));
    text += (text.empty() ? "" : "\n") + table.title + "\n\n";
    for (const Row& row : rows)
      text += llvm::StringRef(llvm::join(row, "  ")).rtrim().str() + "\n";
    if (!table.notes.empty())
      text += "\n" + llvm::join(table.notes, "\n") + "\n";
  }
  return text;
}

std::string toMarkdown(llvm::ArrayRef<Table> tables) {
  std::string text;
  for (const Table& plain : tables) {
    const Table table = escaped(plain, escapeMarkdown);
    std::vector<Row> rows = padded(table);
    Row rule = ruleUnder(rows.front());
    for (std::string& cell : llvm::drop_begin(rule, table.firstFigure))
      cell.back() = ':';
    rows.insert(rows.begin() + 1, rule);
    text += (text.empty() ? "## " : "\n## ") + table.title + "\n\n";
    for (const Row& row : rows)
      text += "| " + llvm::join(row, " | ") + " |\n";
    text += table.notes.empty() ? "" : "\n";
    for (const std::string& note : table.notes)
      text += "- " + note + "\n";
  }
  return text;
}

std::string formatTime(llvm::ArrayRef<double> seconds) {
  if (seconds.empty())
    return "-";
  const double middle = median(seconds);
  const std::string time =
      middle < 0.9995 ? threeDigits(middle * 1000) + " ms" : threeDigits(middle) + " s";
  return seconds.size() == 1 ? time : fmt::format("{} ±{:.0f}%", time, 100 * spread(seconds));
}

std::string formatBytes(std::uint64_t bytes) {
  if (bytes == 0)
    return "-";
  const double kibibytes = static_cast<double>(bytes) / 1024;
  return kibibytes < 1000 ? threeDigits(kibibytes) + " KiB"
                          : threeDigits(kibibytes / 1024) + " MiB";
}

std::string formatRatio(const std::optional<Ratio>& ratio) {
  if (!ratio)
    return "-";
  const char* mark = ratio->atLeast ? ">" : ratio->withinNoise ? "~" : "";
  return mark + threeDigits(ratio->value) + "x";
}

std::string runCell(const Measurement& measurement) {
  constexpr std::array failures = {"", "wrong output", "crashed", "timed out", "build failed"};
  return measurement.status == Status::Ok
             ? formatTime(measurement.runSeconds)
             : failures.at(static_cast<std::size_t>(measurement.status));
}

std::string meanCell(const Ratios& ratios) {
  const std::size_t count = llvm::count_if(ratios, [](auto ratio) { return ratio.has_value(); });
  return formatRatio(geometricMean(ratios)) +
         (count == 0 || count == ratios.size() ? ""
                                               : fmt::format(" ({} of {})", count, ratios.size()));
}

} // namespace bfaot::bench
