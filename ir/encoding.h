// What Write makes of a value.
#pragma once

#include "ir/program.h"
#include "runtime/portable/encode.h"

#include <array>

namespace bfaot::ir {

inline std::string encoded(Value value, IoFormat format) {
  std::array<unsigned char, MostEncodedBytes> bytes{static_cast<unsigned char>(value)};
  std::size_t count = 1;
  if (format != IoFormat::Bytes)
    count = (format == IoFormat::Utf8 ? encodeUtf8 : encodeDecimal)(value, bytes.data());
  return {bytes.begin(), bytes.begin() + count};
}

} // namespace bfaot::ir
