// Writes to standard error.
#include "compiler/driver/console.h"

#include "compiler/os/descriptor.h"
#include "compiler/os/signals_deferred.h"

#include <fmt/core.h>
#include <llvm/Support/Process.h>

#include <chrono>
#include <unistd.h>

namespace bfaot::driver {
namespace {

using llvm::sys::Process;
using namespace std::chrono_literals;

/// A failure here has nowhere to be reported.
void writeToStandardError(std::string_view text) {
  std::ignore = os::writeAll(STDERR_FILENO, text);
}

} // namespace

bool usesColor(Color choice) {
  if (choice != Color::Auto)
    return choice == Color::Always;
  return Process::StandardErrIsDisplayed() && Process::GetEnv("NO_COLOR").value_or("").empty() &&
         Process::GetEnv("TERM") != "dumb";
}

void Console::print(std::string_view text) {
  const std::scoped_lock lock(mutex);
  clearProgressLine();
  if (held)
    *held += text;
  else
    writeToStandardError(text);
}

void Console::hold() {
  const std::scoped_lock lock(mutex);
  held.emplace();
}

std::string Console::release() {
  const std::scoped_lock lock(mutex);
  return std::exchange(held, {}).value_or("");
}

void Console::setActivity(std::string text) {
  const std::scoped_lock lock(mutex);
  if (activity.empty() && !held && Process::StandardErrIsDisplayed())
    startTicker();
  activity = std::move(text);
}

/// The thread takes no signal. With none to spare, there is no progress line.
void Console::startTicker() {
  const os::SignalsDeferred inherited;
  try {
    ticker = std::jthread([this](const std::stop_token& stop) { showProgress(stop); });
  } catch (const std::system_error&) {
    return;
  }
}

void Console::endProgress() {
  ticker = {};
}

void Console::showProgress(const std::stop_token& stop) {
  const auto start = std::chrono::steady_clock::now();
  const auto stopped = [&] { return stop.stop_requested(); };
  std::unique_lock lock(mutex);
  for (auto pause = 1000ms; !wakeUp.wait_for(lock, stop, pause, stopped); pause = 100ms) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    const std::string line = fmt::format("bfaot: {} ({:.1f} s)", activity, elapsed.count());
    shownColumns = std::max(shownColumns, line.size());
    writeToStandardError(fmt::format("\r{:<{}}", line, shownColumns));
  }
  clearProgressLine();
}

void Console::clearProgressLine() {
  if (shownColumns != 0)
    writeToStandardError(fmt::format("\r{:{}}\r", "", std::exchange(shownColumns, 0)));
}

} // namespace bfaot::driver
