// Chooses what each table shows.
#include "bench/tool/report.h"

#include <fmt/format.h>

#include <algorithm>

namespace bfaot::bench {
namespace {

/// Sizes are exact, so their means have no noise to mark.
std::string sizeMeanCell(const Results& results, std::size_t contender,
                         std::uint64_t Measurement::* size) {
  Ratios ratios;
  for (const ProgramResults& program : results.programs)
    ratios.push_back(
        sizeRatio(program.measurements[contender].*size, program.measurements.front().*size));
  const std::optional<Ratio> mean = geometricMean(ratios);
  return mean ? formatRatio(Ratio{mean->value}) : "-";
}

/// The same results, with compiling counted as part of each run.
Results fromSourceToExit(Results results) {
  for (ProgramResults& program : results.programs)
    for (Measurement& each : program.measurements)
      each.runSeconds = each.sourceToExitSeconds;
  return results;
}

Table measurementsTable(const Results& results) {
  Table table{"Measurements",
              {{"Program", "Contender", "Run time", "Ratio", "Compile time", "Peak memory",
                "Executable", "IR lines"}},
              2,
              {marksNote}};
  const bool withSourceToExit = results.hasSourceToExit();
  if (withSourceToExit)
    table.rows.front().emplace_back("Source to exit");
  bool anySame = false;
  for (const ProgramResults& program : results.programs)
    for (const auto& [contender, each] : llvm::zip(results.contenders, program.measurements)) {
      const Contender& first = results.contenders.front();
      const bool isFirst = &contender == &first;
      if (each.sameAs == first.name && contender.compiler == first.compiler && !withSourceToExit) {
        anySame = true;
        continue;
      }
      table.rows.push_back(
          {isFirst ? program.name : "", each.contender, runCell(each),
           isFirst ? "" : formatRatio(runRatio(each, program.measurements.front())),
           formatTime(each.compileSeconds), formatBytes(each.runPeakBytes),
           formatBytes(each.executableBytes),
           each.irLines == 0 ? "-" : std::to_string(each.irLines)});
      if (withSourceToExit)
        table.rows.back().push_back(each.status == Status::Ok ? formatTime(each.sourceToExitSeconds)
                                                              : "-");
    }
  if (anySame)
    table.notes.push_back("A contender is not listed where it built the same executable as " +
                          results.contenders.front().name + ".");
  return table;
}

Table summaryTable(const Results& results) {
  Table table{"Geometric means, relative to " + results.contenders.front().name,
              {{"Contender", "Run time", "Compile time", "Peak memory", "Executable", "IR lines",
                "Slowest on"}}};
  for (std::size_t index = 1; index < results.contenders.size(); ++index) {
    const Ratios runs = runRatios(results, index);
    Ratios compiles;
    std::string slowest = "-";
    double highest = 1;
    for (const auto& [program, run] : llvm::zip(results.programs, runs)) {
      compiles.push_back(timeRatio(program.measurements[index].compileSeconds,
                                   program.measurements.front().compileSeconds));
      if (run && !run->withinNoise && run->value > highest) {
        highest = run->value;
        slowest = program.name + " " + formatRatio(run);
      }
    }
    table.rows.push_back({results.contenders[index].name, meanCell(runs), meanCell(compiles),
                          sizeMeanCell(results, index, &Measurement::runPeakBytes),
                          sizeMeanCell(results, index, &Measurement::executableBytes),
                          sizeMeanCell(results, index, &Measurement::irLines), slowest});
  }
  return table;
}

Table raceTable(const Results& results, const char* title) {
  Table table{title, {{"Program"}}};
  for (const ProgramResults& program : results.programs)
    table.rows.push_back({program.name});
  table.rows.push_back({"Geometric mean"});
  for (const auto& [index, contender] : llvm::enumerate(results.contenders)) {
    if (index > 0 && contender.kind == Contender::Kind::Bfaot)
      continue;
    table.rows.front().push_back(contender.name);
    for (const auto& [row, program] : llvm::enumerate(results.programs))
      table.rows[row + 1].push_back(runCell(program.measurements[index]));
    table.rows.back().push_back(index == 0 ? "" : meanCell(runRatios(results, index)));
  }
  const Ratios best = bestRivalRatios(results);
  table.rows.front().emplace_back("Speed-up");
  for (const auto& [row, ratio] : llvm::enumerate(best))
    table.rows[row + 1].push_back(formatRatio(ratio));
  table.rows.back().push_back(meanCell(best));
  return table;
}

std::string growthNote(const ProgramResults& small, const ProgramResults& large) {
  const Measurement& from = small.measurements.front();
  const Measurement& to = large.measurements.front();
  return fmt::format("From {} to {}: {} the source, {} the time, {} the memory.", small.name,
                     large.name, formatRatio(sizeRatio(large.sourceBytes, small.sourceBytes)),
                     formatRatio(timeRatio(to.compileSeconds, from.compileSeconds)),
                     formatRatio(sizeRatio(to.compilePeakBytes, from.compilePeakBytes)));
}

Table compileTimeTable(const Results& results) {
  Table table{"Compile time",
              {{"Program", "Contender", "Source", "Compile time", "Yardsticks", "Compiler memory",
                "Executable", "Run time"}},
              2,
              {marksNote, "The yardstick took " + formatTime(results.yardstickSeconds) + "."}};
  std::vector<const ProgramResults*> generated;
  for (const ProgramResults& program : results.programs) {
    if (program.generated)
      generated.push_back(&program);
    for (const Measurement& each : program.measurements)
      table.rows.push_back({program.name, each.contender, formatBytes(program.sourceBytes),
                            formatTime(each.compileSeconds),
                            formatRatio(timeRatio(each.compileSeconds, results.yardstickSeconds)),
                            formatBytes(each.compilePeakBytes), formatBytes(each.executableBytes),
                            runCell(each)});
  }
  if (generated.size() > 1)
    table.notes.push_back(growthNote(*generated.front(), *generated.back()));
  return table;
}

} // namespace

std::vector<Table> report(const Results& results) {
  const bool timesRuns = results.yardstickSeconds.empty();
  std::vector<Table> tables = {timesRuns ? measurementsTable(results) : compileTimeTable(results)};
  for (const ProgramResults& program : results.programs)
    for (const Measurement& each : program.measurements)
      if (!each.detail.empty())
        tables.front().notes.push_back(
            fmt::format("{}, {}: {}", program.name, each.contender, each.detail));
  if (timesRuns && results.contenders.size() > 1)
    tables.push_back(summaryTable(results));
  if (timesRuns && geometricMean(bestRivalRatios(results)))
    tables.push_back(raceTable(results, "Against the best rival, program by program"));
  if (const Results whole = fromSourceToExit(results); geometricMean(bestRivalRatios(whole)))
    tables.push_back(raceTable(whole, "From source to exit, against the best rival"));
  tables.back().notes.push_back(fmt::format("{} on {}.", results.compiler, results.machine));
  return tables;
}

} // namespace bfaot::bench
