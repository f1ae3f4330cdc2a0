// A process that a test talks to while it runs. Every wait is for a state of the process, never
// for a length of time, and fails the test if that state does not come.
#pragma once

#include "tests/support/process.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <sys/types.h>

namespace bfaot::test {

/// Fails the test if the condition does not come to hold.
bool waitUntil(const char* what, llvm::function_ref<bool()> condition);

/// One direction between a test and a process.
class Channel {
public:
  enum class Kind : std::uint8_t {
    Pipe,
    NonBlockingPipe,
    /// With time-outs, with which stopping and continuing a process makes its calls fail by EINTR.
    InterruptibleSocket,
    /// The process writes to the terminal, and the test reads what it would show.
    Terminal,
  };

  explicit Channel(Kind kind = Kind::Pipe);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  void send(std::string_view bytes) const;
  /// Waits for that many bytes or the end.
  std::string receive(std::size_t count = std::string::npos) const;
  void waitForBytes() const;
  void closeReadEnd();
  void closeWriteEnd();

  int readEnd = -1;
  int writeEnd = -1;
};

class Child {
public:
  /// The process takes over the write end of `output`.
  Child(std::vector<std::string> arguments, const Channel& input, Channel& output);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  void signal(int number) const;
  void waitUntilBlocked() const;
  /// Until the process has used processor time enough for millions of commands.
  void waitUntilComputing() const;
  /// Stops and continues the process.
  void interrupt() const;
  /// Waits for the end. The result has no `out`.
  ProcessResult finish();

private:
  std::vector<std::string> statusFields() const;

  TempFolder folder;
  pid_t id = 0;
};

} // namespace bfaot::test
