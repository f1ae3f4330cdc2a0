// What Read makes of the input, and Write of a value.
#pragma once

#include "ir/program.h"
#include "runtime/portable/decode.h"
#include "runtime/portable/encode.h"

#include <array>

namespace bfaot::ir {

inline Decoder decoderFor(const Program& program, int (*nextByte)(void*), void* source) {
  Decoder decoder{};
  decoder.format = static_cast<InputFormat>(program.machine.io);
  decoder.lineFeeds = program.machine.lineFeeds;
  decoder.largest = program.machine.width.max();
  if (program.input) {
    decoder.text = program.input->data();
    decoder.textSize = program.input->size();
  }
  decoder.nextByte = nextByte;
  decoder.source = source;
  return decoder;
}

inline std::string encoded(Value value, IoFormat format) {
  std::array<unsigned char, MostEncodedBytes> bytes{static_cast<unsigned char>(value)};
  std::size_t count = 1;
  if (format != IoFormat::Bytes)
    count = (format == IoFormat::Utf8 ? encodeUtf8 : encodeDecimal)(value, bytes.data());
  return {bytes.begin(), bytes.begin() + count};
}

} // namespace bfaot::ir
