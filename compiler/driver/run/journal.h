// The real input and output of `--run`, kept so that the program can start again unnoticed. A
// program does the same on the same input, whichever code runs it.
#pragma once

#include "ir/evaluator/evaluator.h"

#include <string>

namespace bfaot::driver {

/// There may be only one in a process, which from then on ends as the program would.
class Journal : public ir::Streams {
public:
  explicit Journal(const ir::Program& program);

  /// What is read from here on is the input from its start, and as much output is dropped as has
  /// been written.
  void rewind();
  /// What has been taken from standard input, and whether that is all of it.
  std::pair<std::string, bool> inputSoFar() const;
  /// Ends the process.
  [[noreturn]] static void finish();
  /// For the executable that goes on, as runtime/run/record.h describes. Signals then wait for it.
  std::string handOver() const;

  bool mayRead() override;
  int nextByte() override;
  bool isReady() override;
  void putBack() override;
  bool write(std::string_view bytes) override;

private:
  std::string sourceName;
  std::string input;
  std::size_t next = 0;
  bool lastByteWasNew = false;
  std::uint64_t written = 0;
  std::uint64_t toDrop = 0;
};

} // namespace bfaot::driver
