// Children have process groups of their own, so the signals of a terminal reach only this process.
#pragma once

#include <atomic>
#include <sys/types.h>

namespace bfaot::bench {

/// From here on, suspending this process suspends the current Job too, and a signal that would end
/// it sets the returned flag instead.
const std::atomic<bool>& takeOverSignals();

/// The child that is being waited for.
class Job {
public:
  Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  void setGroup(pid_t group);
  /// Whether this process has been stopped and continued since the job began.
  bool wasSuspended() const;

private:
  unsigned continuationsAtStart;
};

} // namespace bfaot::bench
