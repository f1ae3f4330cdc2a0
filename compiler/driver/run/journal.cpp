#include "compiler/driver/run/journal.h"

#include "compiler/driver/out_of_memory.h"
#include "runtime/bfaot_runtime.h"
#include "runtime/run/record.h"
#include "runtime/run/stand_in.h"

namespace bfaot::driver {
namespace {

/// All of it goes through the linker. A program that wants more waits for its executable.
constexpr std::size_t mostInputKept = std::size_t{4} << 20;

} // namespace

Journal::Journal(const ir::Program& program) : sourceName(program.sourceName) {
  standInStart(sourceName.c_str());
  if (program.machine.unbuffered)
    bfaot_start_unbuffered();
  if (program.machine.maxOutput)
    bfaot_start_output_limit(*program.machine.maxOutput);
  // The compiler still looks first at a bad access.
  exitWhenOutOfMemory(BFAOT_FAILURE);
}

void Journal::rewind() {
  next = 0;
  toDrop = written;
}

std::pair<std::string, bool> Journal::inputSoFar() const {
  const Bytes unread = standInUnreadInput();
  return {std::string(input).append(unread.first, unread.count), standInInputHasEnded()};
}

void Journal::finish() {
  standInFinish();
}

std::string Journal::handOver() const {
  const auto [taken, hasEnded] = inputSoFar();
  const Bytes pending = standInPendingOutput();
  const Record record{.inputTaken = taken.size(),
                      .inputRead = input.size(),
                      .outputDelivered = written - pending.count,
                      .outputPending = pending.count,
                      .blockedSignals = standInResign(),
                      .inputHasEnded = hasEnded};
  std::string bytes(reinterpret_cast<const char*>(&record), sizeof record);
  bytes.append(taken).append(pending.first, pending.count);
  return bytes;
}

bool Journal::mayRead() {
  return next < mostInputKept;
}

int Journal::nextByte() {
  lastByteWasNew = next == input.size();
  if (lastByteWasNew) {
    const int byte = bfaot_read();
    if (byte < 0)
      return byte;
    input += static_cast<char>(byte);
  }
  return static_cast<unsigned char>(input[next++]);
}

bool Journal::isReady() {
  return next < input.size() || standInInputIsReady();
}

void Journal::putBack() {
  --next;
  if (lastByteWasNew) {
    input.pop_back();
    standInPutBack();
  }
}

bool Journal::write(std::string_view bytes) {
  const std::size_t dropped = std::min<std::uint64_t>(toDrop, bytes.size());
  toDrop -= dropped;
  bytes.remove_prefix(dropped);
  written += bytes.size();
  if (bytes.size() == 1)
    bfaot_write(static_cast<unsigned char>(bytes.front()));
  else
    bfaot_print(bytes.data(), bytes.size());
  return true;
}

} // namespace bfaot::driver
