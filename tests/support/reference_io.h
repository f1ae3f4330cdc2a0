// What the reference interpreter reads and writes, by dialect.
#pragma once

#include "tests/support/reference.h"

namespace bfaot::test {

struct Input {
  std::vector<std::uint64_t> values;
  /// After them comes something that is no number, in place of the end.
  bool endsBadly = false;
};

Input decodeInput(std::string bytes, const Dialect& dialect);
std::string encodeOutput(std::uint64_t value, Io io);

} // namespace bfaot::test
