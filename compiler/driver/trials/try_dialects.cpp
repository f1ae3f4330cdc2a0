#include "compiler/driver/trials/try_dialects.h"

#include "compiler/driver/compile.h"
#include "compiler/driver/trials/report.h"
#include "compiler/frontend/warnings.h"

namespace bfaot::driver {
namespace {

/// Tests for overflow keep code from being shared, so a larger source takes too long with them.
constexpr std::size_t mostBytesChecked = std::size_t{1} << 19;

/// The defaults come first.
std::vector<Trial> plan(const Options& options) {
  std::vector<unsigned> widths = {8, 16, 32};
  if (options.io == ir::IoFormat::Utf8)
    std::erase(widths, 8);
  std::vector rules = {ir::EofRule::Unchanged, ir::EofRule::Zero, ir::EofRule::MinusOne};
  std::vector<Trial> trials;
  for (const unsigned bits : options.cellBits ? std::vector{*options.cellBits} : widths)
    for (const ir::EofRule eof : options.eof ? std::vector{*options.eof} : rules)
      trials.push_back({bits, eof});
  return trials;
}

void dropRulesThatAgree(std::vector<Trial>& trials) {
  const std::size_t rules = std::ranges::count(trials, trials.front().bits, &Trial::bits);
  std::vector<Trial> widths;
  for (llvm::ArrayRef<Trial> rest = trials; !rest.empty(); rest = rest.drop_front(rules)) {
    if (rules == 1 || !allAgree(rest.take_front(rules)))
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
    std::vector<Trial> trials = plan(options);
    if (llvm::Error error = runEach(trials, false, [&](std::size_t index, Outcome outcome) {
          trials[index].outcome = std::move(outcome);
        }))
      return error;
    dropRulesThatAgree(trials);
    if (!allAgree(trials))
      if (llvm::Error error = examine(trials))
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

  llvm::Error examine(std::vector<Trial>& trials) {
    std::vector<Trial> wider;
    std::vector<Trial*> widest;
    for (Trial& trial : trials) {
      const auto next = llvm::find_if(trials, [&](const Trial& each) {
        return each.bits == 2 * trial.bits && each.eof == trial.eof;
      });
      if (next != trials.end()) {
        trial.isWideEnough = trial.finishes() && agree(trial.outcome, next->outcome);
      } else if (trial.finishes() && !options.cellBits) {
        wider.push_back({2 * trial.bits, trial.eof});
        widest.push_back(&trial);
      }
    }
    if (llvm::Error error = runEach(wider, false, [&](std::size_t index, const Outcome& outcome) {
          widest[index]->isWideEnough = agree(widest[index]->outcome, outcome);
        }))
      return error;
    if (source.text.size() > mostBytesChecked)
      return llvm::Error::success();
    return runEach(trials, true, [&](std::size_t index, Outcome outcome) {
      trials[index].checked = std::move(outcome);
    });
  }

  llvm::Error runEach(llvm::ArrayRef<Trial> trials, bool overflowIsError,
                      llvm::function_ref<void(std::size_t, Outcome)> take) {
    std::vector<std::string> images;
    for (const Trial& trial : trials) {
      Options dialect = options;
      dialect.cellBits = trial.bits;
      dialect.eof = trial.eof;
      if (overflowIsError)
        dialect.overflowIsError = true;
      dialect.warnings.showsNone = true;
      if (llvm::Error error =
              Compilation(dialect, source, messages, console).run().moveInto(images.emplace_back()))
        return error;
    }
    console.endProgress();
    llvm::Expected<std::vector<Outcome>> outcomes = runAll(images, input, options.jobs);
    if (!outcomes)
      return outcomes.takeError();
    for (auto [index, outcome] : llvm::enumerate(*outcomes))
      take(index, std::move(outcome));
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
