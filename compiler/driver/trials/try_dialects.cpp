#include "compiler/driver/trials/try_dialects.h"

#include "compiler/driver/compile.h"
#include "compiler/driver/trials/report.h"
#include "compiler/frontend/warnings.h"

namespace bfaot::driver {
namespace {

/// Tests for overflow keep code from being shared, so a larger source takes too long with them.
constexpr std::size_t mostBytesChecked = std::size_t{1} << 19;

/// The defaults come first.
std::vector<Trial> plan(const Options& options, llvm::ArrayRef<std::optional<ir::EofRule>> rules) {
  std::vector<unsigned> widths = {8, 16, 32};
  if (options.io == ir::IoFormat::Utf8)
    std::erase(widths, 8);
  std::vector<Trial> trials;
  for (const unsigned bits : options.cellBits ? std::vector{*options.cellBits} : widths)
    for (const std::optional<ir::EofRule> eof : rules)
      trials.push_back({bits, eof});
  return trials;
}

void dropRulesThatAgree(std::vector<Trial>& trials) {
  const std::size_t rules = std::ranges::count(trials, trials.front().bits, &Trial::bits);
  std::vector<Trial> widths;
  for (llvm::ArrayRef<Trial> rest = trials; !rest.empty(); rest = rest.drop_front(rules)) {
    if (!allAgree(rest.take_front(rules)))
      return;
    widths.push_back({rest.front().bits, std::nullopt, rest.front().outcome});
  }
  trials = std::move(widths);
}

class Trier {
public:
  Trier(const Options& options, const frontend::Source& source, Messages& messages,
        Console& console)
      : options(options), source(source), messages(messages), console(console) {}

  llvm::Expected<std::string> run() {
    if (llvm::Error error = frontend::readFile(*options.trialInput).moveInto(input))
      return error;
    if (llvm::Error error = check())
      return error;
    std::vector<Trial> trials;
    if (llvm::Error error = tryAll(trials))
      return error;
    if (allAgree(trials))
      return describeTrials(trials);
    if (llvm::Error error = compareWithWider(trials))
      return error;
    if (llvm::Error error = lookForWraps(trials))
      return error;
    return describeTrials(trials);
  }

private:
  /// Shows the warnings that hold for any dialect.
  llvm::Error check() {
    Options checking = options;
    checking.checkOnly = true;
    checking.warnings.silenceByDefault(frontend::eofLoopWarning);
    checking.warnings.silenceByDefault(frontend::endlessLoopWarning);
    return Compilation(checking, source, messages, console).run().takeError();
  }

  llvm::Error tryAll(std::vector<Trial>& trials) {
    // A program that leaves one more byte unread never meets the end of its input.
    trials = plan(options, options.eof);
    if (llvm::Error error = runEach(trials, options, options.eof ? input : input + '\n'))
      return error;
    if (options.eof || llvm::all_of(trials, [&](const Trial& each) {
          return each.outcome.bytesRead <= input.size();
        }))
      return llvm::Error::success();
    trials = plan(options, {ir::EofRule::Unchanged, ir::EofRule::Zero, ir::EofRule::MinusOne});
    if (llvm::Error error = runEach(trials, options, input))
      return error;
    dropRulesThatAgree(trials);
    return llvm::Error::success();
  }

  llvm::Error compareWithWider(std::vector<Trial>& trials) {
    std::vector<Trial> wider;
    for (const Trial& trial : trials)
      if (trial.finishes() && trial.bits == trials.back().bits && !options.cellBits)
        wider.push_back({2 * trial.bits, trial.eof});
    if (llvm::Error error = runEach(wider, options, input))
      return error;
    for (Trial& trial : trials)
      for (const Trial& other : llvm::concat<Trial>(trials, wider))
        if (other.bits == 2 * trial.bits && other.eof == trial.eof)
          trial.isWideEnough = trial.finishes() && agree(trial.outcome, other.outcome);
    return llvm::Error::success();
  }

  llvm::Error lookForWraps(std::vector<Trial>& trials) {
    if (source.text.size() > mostBytesChecked)
      return llvm::Error::success();
    Options checking = options;
    checking.overflowIsError = true;
    // The passes stay, but LLVM would take longer over the tests than the program does.
    checking.level = std::min(options.level, 1U);
    std::vector<Trial> checked = trials;
    if (llvm::Error error = runEach(checked, checking, input))
      return error;
    for (auto [trial, result] : llvm::zip(trials, checked))
      trial.checked = std::move(result.outcome);
    return llvm::Error::success();
  }

  llvm::Error runEach(std::vector<Trial>& trials, Options dialect, std::string_view given) {
    dialect.warnings.showsNone = true;
    std::vector<std::string> images;
    for (const Trial& trial : trials) {
      dialect.cellBits = trial.bits;
      dialect.eof = trial.eof;
      if (llvm::Error error =
              Compilation(dialect, source, messages, console).run().moveInto(images.emplace_back()))
        return error;
    }
    console.endProgress();
    llvm::Expected<std::vector<Outcome>> outcomes = runAll(images, given, options.jobs);
    if (!outcomes)
      return outcomes.takeError();
    for (auto [trial, outcome] : llvm::zip(trials, *outcomes))
      trial.outcome = std::move(outcome);
    return llvm::Error::success();
  }

  const Options& options;
  const frontend::Source& source;
  Messages& messages;
  Console& console;
  std::string input;
};

} // namespace

llvm::Expected<std::string> tryDialects(const Options& options, const frontend::Source& source,
                                        Messages& messages, Console& console) {
  return Trier(options, source, messages, console).run();
}

} // namespace bfaot::driver
