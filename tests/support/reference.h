// The plain interpreter that says what a source program means. It shares no code with the
// compiler, and knows no idiom: every trip of every loop is run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bfaot::test {

enum class Eof : std::uint8_t { Unchanged, Zero, MinusOne };
enum class Io : std::uint8_t { Bytes, Utf8, Decimal };

struct Dialect {
  unsigned bits = 8;
  Eof eof = Eof::Unchanged;
  std::optional<std::uint64_t> tapeSize = std::nullopt;
  bool ring = false;
  bool overflowIsError = false;
  Io io = Io::Bytes;
  bool lineFeeds = false;
  bool bangInput = false;
  /// The reference ignores these two.
  bool unbuffered = false;
  std::optional<std::uint64_t> maxSteps = std::nullopt;

  std::uint64_t maxValue() const { return ~std::uint64_t{0} >> (64 - bits); }
  /// The compiler's flags for it.
  std::vector<std::string> flags() const;
};

enum class Fate : std::uint8_t {
  Finished,
  OffTape,
  /// Proved: the machine came back to an earlier state, and wrote nothing in between.
  Endless,
  OutOfSteps,
  Overflow,
  BadInput,
};

struct Outcome {
  Fate fate = Fate::Finished;
  std::string output;
  /// The command that went off the tape or overflowed; both count from 1, in bytes.
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

struct ReferenceRun : Outcome {
  /// Commands run.
  std::uint64_t steps = 0;
  /// Of all loops.
  std::uint64_t trips = 0;
  std::int64_t pointer = 0;
  /// The cells from the leftmost touched one, which is cell `firstCell`, to the rightmost.
  std::vector<std::uint64_t> cells;
  std::int64_t firstCell = 0;
};

/// The brackets must match. Within a stretch of only `+ - < >`, a cell whose net change is zero is
/// not touched, and a fault is at the first command that touches an outside cell.
ReferenceRun runReference(std::string_view source, std::string_view input,
                          const Dialect& dialect = {}, std::uint64_t steps = 100'000'000);

} // namespace bfaot::test
