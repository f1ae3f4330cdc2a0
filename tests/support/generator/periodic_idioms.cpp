// Loops whose state repeats after a few trips or doubles on each, and bit operations made of them.
#include "tests/support/generator/idioms.h"
#include "tests/support/generator/sketch.h"

#include <fmt/format.h>

#include <array>
#include <vector>

namespace bfaot::test {
namespace {

/// One trip's change to the state in c, d and e. The cell f is scratch, and b sums.
const std::vector<Idiom> cycles = {
    // x = 1 - x and x = 3 - x.
    {"b00", "f+c[-f-c]f[-c+f]"},
    {"b00", "f+c[-f-{b+|b#}c]f[-c+f]"},
    {"b00", "f+c[{-|[-]}f-b+c]f[-c+{|b#}f]"},
    {"100", "f+++c[-f-c]f[-c+f]"},
    {"s00", "c[-f+c]+++f[-c-f]"},
    // x = y - x, and x = -x.
    {"bf0", "d[-e+f+d]e[-d+e]c[-f-c]f[-c+f]"},
    {"s00", "c[-f-c]f[+c-f]"},
    // Swaps and rotations.
    {"100", "c[-f+c]d[-c+d]f[-d+f]"},
    {"ss0", "c[-f+{|b+}c]d[-c+d]f[-d+f]"},
    {"100", "e[-f+{|b+}e]d[-e+d]c[-d+c]f[-c+f]"},
    {"sss", "e[-f+e]d[-e+d]c[-d+c]f[-c+f]"},
    // A ring of two bits with a twist, whose period is four.
    {"bb0", "f+d[-f-d]c[-d+c]f[-c+f]"},
    // A toggle for which the pointer splits.
    {"b00", "d+c[-b+d-]>@d[-c+e]"},
    // Counting modulo 2, 3 or 4.
    {"s00", "d+c[d-]>@d[-c{++|+++|++++}{b+|}e]c-"},
    {"s00", "f+c[-d+c]d[-f-d[-c+d]]f[-c{+|++|+++}{b+|}f]"},
    {"b00", "c+[-d+e+c]e[-c+e]d{[-[-[[-]c[-]b+d]]]|[-[-[-[[-]c[-]b+d]]]]}"},
};

const std::vector<Idiom> periodicLoops = {
    // Halving and parity with one test for each unit.
    {"n00ns", "a[-b+a[-d+b-]>@b[-e+c]a]"},
    {"nn00n", "a[-c+a[-c-b+a[-d+a]]d[-a+d]a]c[-e+c]"},
    // x = 2x, x = 3x + 1 and their kin.
    {"ss0", "a[(a-;b[-c{++|++|+++|++++}b]c[-b+c]{|b+|b#})a]"},
    {"s10", "a[(a-;b[-c+b]c[-b{++|+++}c]{|b+})a]"},
    {"s10s", "a[(a-;b[-c++d+b]c[-b+c])a]"},
    {"ss00", "a[-b[-c+d+b]c[-b+c]d[-b+d]{|b+}a]"},
};

Idiom composeCycle(Random& random) {
  const Idiom cycle = random.pick(cycles);
  const std::string sum = "{|c[-b+f+c]f[-c+f]|c[-b#f+c]f[-c+f]|c[-f+c]f[[-c+f]b+f]|b#}";
  return {"ns" + cycle.roles + "0",
          fmt::format("a[(a{{-|-|-|-|-|1|--}};{};{})a]", cycle.sketch, sum)};
}

/// Halves `number` and leaves its low bit in `bit`. The cells g and h are scratch.
std::string halve(char number, char bit, int style) {
  constexpr std::array patterns = {
      "{0}[-h+{1}[-h-g+{1}]h[-{1}+h]{0}]g[-{0}+g]",
      "{0}[-g+{0}]g[-{1}[-h+{1}]+h[-{1}-{0}+h]g]",
      "{1}+{0}[-h+++{1}[-h-g+{1}]h[-{1}+h]g-{0}]{1}-g[-{0}+g]",
      "{0}[-{1}+{0}[-{1}-g+{0}[-h+{0}]]h[-{0}+h]{0}]g[-{0}+g]",
  };
  return fmt::format(fmt::runtime(patterns.at(style)), number, bit);
}

Idiom composeBitOperation(Random& random) {
  // a and b: operands, c: the result, d: the weight, e and f: bits, i: trips, j: this bit.
  const int style = random.between(0, 3);
  const std::string combine = random.pick({
      "e[-f[-j+f]e]f[-]",       // And.
      "e[-f+e]f[[-]j+f]",       // Or.
      "e[-j+f[-j-f]e]f[-j+f]",  // Exclusive or.
      "e[-f-e]f[{[-]|[+]}j+f]", // Exclusive or, by a difference.
      "e[-j+e]f[-j[-]f]",       // And not.
  });
  const std::string weigh = "j[-d[-c+g+d]g[-d+g]j]d[-g++d]g[-d+g]";
  return {"nn00000000",
          fmt::format("d+i{}[-({};{}){}{}i]", add(random.pick({2, 4, 8, 8})),
                      halve('a', 'e', style), halve('b', 'f', style), combine, weigh)};
}

} // namespace

Idiom composePeriodicLoop(Random& random) {
  if (random.oneIn(5))
    return composeBitOperation(random);
  return random.oneIn(3) ? random.pick(periodicLoops) : composeCycle(random);
}

} // namespace bfaot::test
