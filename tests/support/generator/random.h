// Seeded choices. The standard distributions differ between libraries, so none is used here.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace bfaot::test {

class Random {
public:
  explicit Random(std::uint64_t seed) : engine(seed) {}

  /// Both ends included.
  int between(int low, int high) { return low + static_cast<int>(engine() % (high - low + 1)); }
  bool oneIn(int times) { return between(1, times) == 1; }

  template <class Items> auto pick(const Items& items) {
    return *std::next(std::begin(items), engine() % std::size(items));
  }
  template <class Item> Item pick(std::initializer_list<Item> items) {
    return pick<std::initializer_list<Item>>(items);
  }

  template <class Items> void shuffle(Items& items) {
    for (std::size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[engine() % left]);
  }

private:
  std::mt19937_64 engine;
};

} // namespace bfaot::test
