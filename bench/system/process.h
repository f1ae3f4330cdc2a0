// Runs a process to its end or to a limit, and reports what it wrote and what it cost.
#pragma once

#include <llvm/Support/Error.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bfaot::bench {

struct Command {
  /// The first is the program, looked up in this process's PATH unless it holds a slash.
  std::vector<std::string> arguments;
  std::string input = {};
  /// Changes to this process's environment. No value removes the variable.
  std::map<std::string, std::optional<std::string>> environment = {};
  /// The working folder; empty for this process's.
  std::string folder = {};
  double timeoutSeconds = 120;
  /// The process is stopped some time after it has written more than this to either stream.
  std::uint64_t outputLimit = std::uint64_t{256} << 20;
  /// What stops the process and its children at a limit. SIGKILL follows if it does not.
  int stopSignal = SIGKILL;
  /// Stops the process once it is set.
  const std::atomic<bool>* cancel = nullptr;
};

struct ProcessResult {
  /// The exit status, or 128 plus the signal that ended the process, as in a shell.
  int status = 0;
  /// 0 if the process exited by itself.
  int signal = 0;
  /// Whether the process was still running at its time-out.
  bool timedOut = false;
  /// Whether it, or this process, was stopped and continued meanwhile, which spoils `seconds`.
  bool wasSuspended = false;
  std::string out;
  std::string err;
  /// By the wall clock.
  double seconds = 0;
  /// The most resident memory. Linux counts this process's own heap, at the fork, as the least.
  std::uint64_t peakBytes = 0;
};

/// Fails only if the process cannot be started. Its three streams are files in memory.
llvm::Expected<ProcessResult> runProcess(const Command& command);

} // namespace bfaot::bench
