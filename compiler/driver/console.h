// Standard error: messages, and a progress line that makes way for them.
#pragma once

#include "compiler/driver/options.h"

#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace bfaot::driver {

bool usesColor(Color choice);

/// May be used from any thread.
class Console {
public:
  void print(std::string_view text);

  /// Keeps back what is printed, and shows no progress, until release() hands it over.
  void hold();
  std::string release();

  /// From a second after the first call, a terminal shows the latest activity.
  void setActivity(std::string text);
  /// Stops showing progress, and clears its line.
  void endProgress();

  ~Console() { endProgress(); }

private:
  void startTicker();
  void showProgress(const std::stop_token& stop);
  void clearProgressLine();

  std::mutex mutex;
  std::condition_variable_any wakeUp;
  std::optional<std::string> held;
  std::string activity;
  std::size_t shownColumns = 0;
  std::jthread ticker;
};

} // namespace bfaot::driver
