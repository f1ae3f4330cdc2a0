#include "bench/tool/comparison.h"

#include <fmt/format.h>

namespace bfaot::bench {
namespace {

/// One contender on one program, in both results.
struct Change {
  const std::string& program;
  const Measurement& old;
  const Measurement& now;

  std::optional<Ratio> run() const { return runRatio(now, old); }
  std::optional<Ratio> compile() const { return timeRatio(now.compileSeconds, old.compileSeconds); }
  std::optional<Ratio> sourceToExit() const {
    return run() ? timeRatio(now.sourceToExitSeconds, old.sourceToExitSeconds) : std::nullopt;
  }
};

using Measure = std::optional<Ratio> (Change::*)() const;

std::vector<Change> changesOf(const Results& before, const Results& after, std::size_t contender) {
  std::vector<Change> changes;
  for (const ProgramResults& program : after.programs) {
    const Measurement& now = program.measurements[contender];
    const auto earlier = std::ranges::find(before.programs, program.name, &ProgramResults::name);
    if (earlier == before.programs.end())
      continue;
    const auto old =
        std::ranges::find(earlier->measurements, now.contender, &Measurement::contender);
    if (old != earlier->measurements.end())
      changes.push_back({program.name, *old, now});
  }
  return changes;
}

std::string meanBeyondNoise(llvm::ArrayRef<Change> changes, Measure measure) {
  Ratios ratios;
  bool anyNoise = false;
  for (const Change& change : changes)
    if (std::optional<Ratio>& ratio = ratios.emplace_back((change.*measure)());
        ratio && ratio->withinNoise) {
      ratio.reset();
      anyNoise = true;
    }
  return anyNoise && !geometricMean(ratios) ? formatRatio(Ratio{.withinNoise = true})
                                            : meanCell(ratios);
}

} // namespace

Table compare(const Results& before, const Results& after) {
  Table table{"New over old",
              {{"Program", "Contender", "Old run time", "New run time", "Ratio", "Compile time",
                "Executable"}},
              2,
              {marksNote, "The means leave out the ratios that are within noise."}};
  const bool withSourceToExit = before.hasSourceToExit() && after.hasSourceToExit();
  if (withSourceToExit)
    table.rows.front().emplace_back("Source to exit");
  for (const auto& [index, contender] : llvm::enumerate(after.contenders)) {
    const std::vector<Change> changes = changesOf(before, after, index);
    if (changes.empty())
      continue;
    for (const Change& change : changes) {
      table.rows.push_back(
          {change.program, contender.name, runCell(change.old), runCell(change.now),
           formatRatio(change.run()), formatRatio(change.compile()),
           formatRatio(sizeRatio(change.now.executableBytes, change.old.executableBytes))});
      if (withSourceToExit)
        table.rows.back().push_back(formatRatio(change.sourceToExit()));
    }
    table.rows.push_back({"Geometric mean", contender.name, "", "",
                          meanBeyondNoise(changes, &Change::run),
                          meanBeyondNoise(changes, &Change::compile)});
    if (withSourceToExit)
      table.rows.back().insert(table.rows.back().end(),
                               {"", meanBeyondNoise(changes, &Change::sourceToExit)});
  }
  if (table.rows.size() == 1)
    table.notes = {"The two files have no measurement in common."};
  if (before.machine != after.machine)
    table.notes.push_back(
        fmt::format("The machines differ: {}, then {}.", before.machine, after.machine));
  return table;
}

std::vector<std::string> regressions(const Results& before, const Results& after, double percent) {
  std::vector<std::pair<const char*, Measure>> measures = {
      {"run time", &Change::run}, {"time from source to exit", &Change::sourceToExit}};
  // Elsewhere a compile is timed once, in passing.
  if (!after.yardstickSeconds.empty())
    measures.emplace_back("compile time", &Change::compile);

  std::vector<Change> changes;
  for (const auto& [index, contender] : llvm::enumerate(after.contenders))
    if (contender.kind == Contender::Kind::Bfaot)
      std::ranges::copy(changesOf(before, after, index), std::back_inserter(changes));
  if (changes.empty())
    return {"the two files have no measurement of bfaot in common"};

  std::vector<std::string> found;
  for (const Change& change : changes) {
    const std::string subject = change.program + ", " + change.now.contender;
    if (change.old.status == Status::Ok && change.now.status != Status::Ok) {
      found.push_back(subject + ": " + runCell(change.now));
      continue;
    }
    for (const auto& [name, measure] : measures)
      if (const std::optional<Ratio> ratio = (change.*measure)();
          ratio && !ratio->withinNoise && ratio->value > 1 + (percent / 100))
        found.push_back(fmt::format("{}: {} the {}, which is over {:g}% more", subject,
                                    formatRatio(ratio), name, percent));
  }
  return found;
}

} // namespace bfaot::bench
