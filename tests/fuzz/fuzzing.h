// What the fuzz targets share.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t maxSize);

namespace bfaot::test {

inline std::string_view asText(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// libFuzzer keeps the input that makes its target abort.
inline void require(bool condition, std::string_view complaint) {
  if (condition)
    return;
  fmt::print(stderr, "{}\n", complaint);
  std::abort();
}

/// Mutates as usual, but now and then starts afresh from `generate(seed)`. So a target needs no
/// stored corpus to get past its parser.
inline std::size_t mutateOrGenerate(std::uint8_t* data, std::size_t size, std::size_t maxSize,
                                    unsigned seed, std::string (*generate)(unsigned)) {
  const std::string fresh = seed % 64 == 0 ? generate(seed / 64) : "";
  if (fresh.empty() || fresh.size() > maxSize)
    return LLVMFuzzerMutate(data, size, maxSize);
  std::ranges::copy(fresh, data);
  return fresh.size();
}

} // namespace bfaot::test
