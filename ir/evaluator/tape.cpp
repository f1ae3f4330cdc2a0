#include "ir/evaluator/tape.h"

#include <algorithm>
#include <cstring>
#include <sys/mman.h>

namespace bfaot::ir::evaluator {
namespace {

constexpr Offset leastWidening = 256;

static_assert(std::endian::native == std::endian::little);

} // namespace

Tape::Tape(Width width, std::size_t mostBytes)
    : cellBytes(width.bytes()),
      lowestFirst(-static_cast<Offset>(std::min<std::size_t>(mostBytes, mostBytesLeft)) /
                  cellBytes),
      highestEnd(static_cast<Offset>(std::min<std::size_t>(mostBytes, mostBytesRight)) /
                 cellBytes) {}

Tape::~Tape() {
  if (memory != nullptr)
    munmap(memory, size);
}

bool Tape::mapUpTo(Offset cell) {
  const auto wanted = static_cast<std::size_t>(originByte + (cell * cellBytes) + marginBytes);
  if (wanted <= size)
    return true;
  // Room to spare, so that a small window widens without a system call.
  const std::size_t given = (wanted | ((std::size_t{1} << 20) - 1)) + 1;
  void* mapped = memory != nullptr ? mremap(memory, size, given, MREMAP_MAYMOVE)
                                   : mmap(nullptr, given, PROT_READ | PROT_WRITE,
                                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED)
    return false;
  memory = static_cast<std::byte*>(mapped);
  size = given;
  return true;
}

bool Tape::widenTo(Offset cell) {
  if (cell < lowestFirst || cell >= highestEnd)
    return false;
  if (cell >= end) {
    const Offset wider = std::min((2 * cell) + leastWidening, highestEnd);
    if (!mapUpTo(wider))
      return false;
    end = wider;
  } else if (cell < first) {
    first = std::max((2 * cell) - leastWidening, lowestFirst);
  }
  return true;
}

Value Tape::load(Offset cell) const {
  Value value = 0;
  std::memcpy(&value, address(cell), cellBytes);
  return value;
}

void Tape::store(Offset cell, Value value) {
  std::memcpy(address(cell), &value, cellBytes);
}

} // namespace bfaot::ir::evaluator
