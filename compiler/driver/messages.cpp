#include "compiler/driver/messages.h"

#include "compiler/frontend/located_note.h"
#include "compiler/frontend/warnings.h"

#include <fmt/core.h>

#include <map>

namespace bfaot::driver {
namespace {

using frontend::Diagnostic;
using frontend::Severity;

/// Where a reader has not asked for the warning, and no program reads the messages.
constexpr std::size_t maxRepeatsOfWarning = 5;

} // namespace

frontend::DiagnosticFormatter& Messages::formatter() {
  return madeFormatter ? *madeFormatter : madeFormatter.emplace(source, color);
}

void Messages::startLog() {
  log.emplace();
  console.hold();
}

void Messages::endLog(int exitStatus) {
  if (log)
    console.print(frontend::toSarif(*std::exchange(log, {}), console.release(), exitStatus));
}

void Messages::show(const Diagnostic& diagnostic) {
  if (log)
    log->push_back({source.name, diagnostic});
  else
    console.print(formatter().withExcerpt(diagnostic));
}

void Messages::showBriefly(std::string_view file, const Diagnostic& diagnostic) {
  if (log)
    log->push_back({std::string(file), diagnostic});
  else
    console.print(formatter().headline(file.empty() ? "bfaot" : file, diagnostic));
}

void Messages::show(llvm::Error error) {
  llvm::handleAllErrors(
      std::move(error),
      [&](const ir::LocatedError& located) {
        show({located.isA(frontend::LocatedNote::classID()) ? Severity::Note : Severity::Error,
              located.position, located.text, located.hint});
      },
      [&](const llvm::ErrorInfoBase& other) { showBriefly("", {.text = other.message()}); });
}

llvm::Error Messages::showWarnings(std::vector<Diagnostic> warnings, const WarningFlags& flags) {
  const auto mostShown = [&](std::string_view name) {
    return log || frontend::isGuess(name) ? frontend::mostGuesses : maxRepeatsOfWarning;
  };
  std::map<std::string_view, std::size_t> counts;
  bool hasErrors = false;
  for (Diagnostic& warning : warnings) {
    const std::optional<Severity> severity = flags.severityOf(warning.name);
    if (!severity || ++counts[warning.name] > mostShown(warning.name))
      continue;
    warning.severity = *severity;
    hasErrors = hasErrors || severity == Severity::Error;
    show(warning);
  }
  for (const auto& [name, count] : counts)
    if (count > mostShown(name))
      showBriefly(source.name, {.severity = Severity::Note,
                                .text = fmt::format("{} more not shown", count - mostShown(name)),
                                .name = name});
  if (hasErrors)
    return llvm::createStringError("stopping, since -Werror makes warnings errors");
  return llvm::Error::success();
}

} // namespace bfaot::driver
