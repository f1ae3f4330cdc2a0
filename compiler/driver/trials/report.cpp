#include "compiler/driver/trials/report.h"

#include "compiler/driver/trials/verdict.h"
#include "ir/text/printer.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace bfaot::driver {
namespace {

using Group = std::vector<const Trial*>;

constexpr std::size_t bytesBefore = 16;
constexpr std::size_t bytesShown = 48;

std::string flagsOf(const Trial& trial) {
  return fmt::format("--cell-bits={}{}", trial.bits,
                     trial.eof ? fmt::format(" --eof={}", ir::toString(*trial.eof)) : "");
}

std::string escaped(llvm::StringRef bytes) {
  std::string text;
  llvm::raw_string_ostream(text).write_escaped(bytes, /*UseHexEscapes=*/true);
  return text;
}

/// From `FILE:1:2: error: TEXT`, or the same without a position.
std::string withoutFile(llvm::StringRef complaint) {
  const auto [place, text] = complaint.rsplit(": error: ");
  if (text.empty())
    return escaped(complaint);
  const auto [rest, column] = place.rsplit(':');
  const llvm::StringRef line = rest.rsplit(':').second;
  if (line.empty() || !llvm::all_of(line, llvm::isDigit))
    return text.str();
  return fmt::format("{}:{}: {}", line.str(), column.str(), text.str());
}

std::string endingOf(const Outcome& outcome) {
  const std::string bytes =
      fmt::format("{} byte{}", outcome.output.size(), outcome.output.size() == 1 ? "" : "s");
  switch (outcome.ending) {
  case Outcome::Ending::Finished:
    return fmt::format("ends, and writes {}", bytes);
  case Outcome::Ending::Fault:
    return fmt::format("faults after writing {}: {}", bytes, withoutFile(outcome.complaint));
  case Outcome::Ending::OutOfTime:
    return fmt::format("does not end within {} s, and writes {}", secondsOfTrial, bytes);
  case Outcome::Ending::OutOfSteps:
    return fmt::format("does not end within its limit, and writes {}", bytes);
  case Outcome::Ending::TooMuchOutput:
    break;
  }
  return fmt::format("does not end within {} MiB of output", mebibytesOfTrial);
}

std::string wrappingOf(const Trial& trial) {
  if (trial.wraps())
    return fmt::format(
        "wraps a cell at {}",
        llvm::join(llvm::split(withoutFile(trial.checked->complaint), " overflow:"), ""));
  return trial.neverWraps() ? "wraps no cell" : "";
}

std::string excerpt(llvm::StringRef output, std::size_t around) {
  const std::size_t start = around - std::min(around, bytesBefore);
  return fmt::format("{}\"{}\"{}", start > 0 ? "\u2026" : "",
                     escaped(output.substr(start, bytesShown)),
                     start + bytesShown < output.size() ? "\u2026" : "");
}

/// The first group is held against the second, and a later one against the nearest before it.
std::string differenceOf(llvm::ArrayRef<Group> groups, std::size_t index) {
  const std::string& output = groups[index].front()->outcome.output;
  const auto sharedWith = [&](std::size_t other) -> std::size_t {
    return std::ranges::mismatch(output, groups[other].front()->outcome.output).in1 -
           output.begin();
  };
  std::size_t nearest = index == 0 ? 1 : 0;
  for (std::size_t other = 1; other < index; ++other)
    nearest = sharedWith(other) > sharedWith(nearest) ? other : nearest;
  if (output == groups[nearest].front()->outcome.output)
    return fmt::format("the same output as {}: {}", nearest + 1, excerpt(output, 0));
  const std::size_t shared = sharedWith(nearest);
  return fmt::format("first differs from {} at byte {}, in line {}: {}", nearest + 1, shared + 1,
                     llvm::StringRef(output).take_front(shared).count('\n') + 1,
                     excerpt(output, shared));
}

std::string conclusion(const Verdict& verdict) {
  if (verdict.plausible.empty())
    return "Cannot tell: the program ends with none of these flags.\n";
  if (verdict.plausible.size() == 1)
    return fmt::format("Most likely: {}, with which {}.\n", flagsOf(*verdict.plausible.front()),
                       fmt::join(verdict.reasons, " and "));
  std::string text = "Cannot tell which of these is meant; compare their output:\n";
  for (const Trial* trial : verdict.plausible)
    text += fmt::format("   {}\n", flagsOf(*trial));
  return text;
}

} // namespace

std::string describeTrials(llvm::ArrayRef<Trial> trials) {
  if (allAgree(trials))
    return fmt::format("{} on this input: the program {}.\n",
                       trials.front().finishes() ? "All dialects agree"
                                                 : "Cannot tell, since all dialects fail alike",
                       endingOf(trials.front().outcome));
  std::vector<Group> groups;
  for (const Trial& trial : trials) {
    const auto same = llvm::find_if(
        groups, [&](const Group& group) { return agree(group.front()->outcome, trial.outcome); });
    (same != groups.end() ? *same : groups.emplace_back()).push_back(&trial);
  }

  std::string text;
  for (const auto& [index, group] : llvm::enumerate(groups)) {
    text += fmt::format("{}. {}\n", index + 1, endingOf(group.front()->outcome));
    text += fmt::format("   {}\n", differenceOf(groups, index));
    for (const Trial* trial : group) {
      const std::string line =
          fmt::format("   {:<{}}{}", flagsOf(*trial), trial->eof ? 33 : 17, wrappingOf(*trial));
      text += llvm::StringRef(line).rtrim().str() + '\n';
    }
  }
  if (!trials.front().eof)
    text += "The rule for end of input makes no difference.\n";
  return text + conclusion(judge(trials));
}

} // namespace bfaot::driver
