// Lays out the tables.
#include "compiler/driver/reports.h"

#include "ir/walk.h"

#include <fmt/core.h>

namespace bfaot::driver {

void StageTimes::endStage(std::string_view name) {
  endStage(name, std::chrono::duration<double>(Clock::now() - lastEnd).count());
}

void StageTimes::endStage(std::string_view name, double seconds) {
  stages.emplace_back(name, seconds);
  lastEnd = Clock::now();
}

std::string StageTimes::table() const {
  double total = 0;
  for (const auto& stage : stages)
    total += stage.second;
  std::string text = fmt::format("{:<18}{:>13}{:>9}\n", "stage", "time", "share");
  const auto addRow = [&](std::string_view name, double seconds) {
    text +=
        fmt::format("{:<18}{:>10.2f} ms{:>8.1f}%\n", name, 1000 * seconds, 100 * seconds / total);
  };
  for (const auto& [name, seconds] : stages)
    addRow(name, seconds);
  addRow("total", total);
  return text;
}

void PassStatistics::add(std::string_view name, std::size_t rewrites, const ir::Program& program) {
  std::size_t statements = 0;
  std::size_t loops = 0;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    ++statements;
    loops += stmt.is<ir::Loop>() ? 1 : 0;
  });
  rows += fmt::format("{:<18}{:>10}{:>12}{:>9}\n", name, rewrites, statements, loops);
}

std::string PassStatistics::table() const {
  return fmt::format("{:<18}{:>10}{:>12}{:>9}\n{}", "pass", "rewrites", "statements", "loops",
                     rows);
}

} // namespace bfaot::driver
