// Idioms that are put together piece by piece, since a table could not hold their shapes.
#include "tests/support/generator/idioms.h"

#include "tests/support/generator/branches.h"
#include "tests/support/generator/sketch.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace bfaot::test {
namespace {

/// One statement on the cells b to e, with f as scratch.
std::string affineStatement(Random& random, int depth) {
  std::string cells = "bcde";
  random.shuffle(cells);
  const char source = random.oneIn(5) ? 'a' : cells[2];
  switch (random.between(0, depth > 0 ? 6 : 5)) {
  case 0:
    return fmt::format("{}[-]{{|#}}", cells[0]);
  case 1:
    return fmt::format("{0}[-{1}#{0}]", cells[0], cells[1]);
  case 2:
  case 3:
    return fmt::format("{0}[-{1}#f+{0}]f[-{0}+f]", source, cells[0]);
  case 4:
  case 5:
    return fmt::format("{}#", cells[0]);
  default:
    return fmt::format("{0}[-g+f+{0}]f[-{0}+f]g[-{1}g]", source, affineStatement(random, 0));
  }
}

/// One statement on the cells a, d, g and j, each of which has two scratch cells after it.
std::string countingStatement(Random& random, int depth, bool byRejoin) {
  std::vector<int> cells = {0, 3, 6, 9};
  random.shuffle(cells);
  const int cell = cells[0] == 0 && !random.oneIn(3) ? cells[2] : cells[0];
  const std::string name = cellName(cell);
  const int kind = random.between(0, depth > 0 ? 8 : 4);
  if (kind < 3)
    return name + "{-|-|+|+|#}";
  if (kind == 3)
    return name + "[-]{|#|#}";
  if (kind == 4)
    return fmt::format("{0}[-{1}+{0}]", name, cellName(cells[1]));
  std::string body = countingStatement(random, depth - 1, byRejoin);
  body += random.oneIn(2) ? countingStatement(random, 0, byRejoin) : "";
  if (kind == 5)
    return fmt::format("{0}[-{1}+{0}]{1}[[-{0}+{1}]{2}{1}]", name, cellName(cell + 1), body);
  return name + "{-|-|+|}" + ifZero(cell, body, byRejoin);
}

/// Numbers of several cells each, lowest first. Each cell has two scratch cells after it.
struct WideNumbers {
  int length;
  bool byRejoin;

  /// Cells a to c are left for flags.
  int cell(int number, int part) const { return 3 * (1 + number * length + part); }

  std::string increment(int number, int part = 0) const {
    const std::string step = cellName(cell(number, part)) + "+";
    return part + 1 == length
               ? step
               : step + ifZero(cell(number, part), increment(number, part + 1), byRejoin);
  }

  std::string decrement(int number, int part = 0) const {
    const std::string step = cellName(cell(number, part)) + "-";
    return part + 1 == length
               ? step
               : ifZero(cell(number, part), decrement(number, part + 1), byRejoin) + step;
  }

  std::string ifAllZero(int number, std::string body) const {
    for (int part = length - 1; part >= 0; --part)
      body = ifZero(cell(number, part), body, byRejoin);
    return body;
  }

  std::string repeat(int number, const std::string& flag, const std::string& body) const {
    const std::string test = flag + "+" + ifAllZero(number, flag + "-") + flag;
    return fmt::format("{0}[-({1};{2}){0}]", test, decrement(number), body);
  }
};

/// How a dispatch loop finds its block.
enum Test : std::uint8_t { ByCopy, ByRejoin, ByCountdown, ByLadder };

/// Sets the cell `pc` to one of the blocks after `block`, or to 0. Some blocks jump back for as
/// long as the cell f lasts.
std::string jump(Random& random, const std::string& pc, int block, int blocks) {
  const int ahead = block + random.between(1, 2);
  std::string forward = pc + "[-]" + add(ahead > blocks ? 0 : ahead);
  if (!random.oneIn(3))
    return forward;
  return fmt::format("{}f[-g+f]g[-[-f+g]{}[-]{}g]", forward, pc, add(random.between(1, block)));
}

} // namespace

Idiom composeLoopNest(Random& random) {
  std::string body = "a{-|-|-|-|1|2}";
  for (int count = random.between(1, 4); count > 0; --count)
    body += ";" + affineStatement(random, 1);
  return {"sssss00", "a[(" + body + ")a]"};
}

Idiom composeCountingLoop(Random& random) {
  const bool byRejoin = random.oneIn(2);
  std::string body = "a{-|-|-|-|-|+|--|}";
  for (int count = random.between(1, 4); count > 0; --count)
    body += ";" + countingStatement(random, 2, byRejoin);
  return {"n00n00s00s00", "a[(" + body + ")a]"};
}

Idiom composeRoundTrip(Random& random) {
  // Changes to the record at hand and to those near it, which may or may not cut the way back.
  const auto meddle = [&] {
    const int distance = random.pick({0, 0, 0, -1, -1, -2, 1});
    const std::string left(std::abs(distance), '<');
    const std::string right(std::abs(distance), '>');
    const std::string change = "{|b#|-|+|[-]|[-]+|[-]+|b[[-]a[-]+b]|b[-a[-]+b]|b[.[-]a[-]+b]}a";
    return distance < 0 ? left + change + right : right + change + left;
  };
  std::string sketch = "{|>|>>}[" + (random.oneIn(2) ? meddle() : "") + ">]";
  for (int count = random.between(0, 2); count > 0; --count)
    sketch += meddle();
  return {"fh", sketch + "{<|<|<|||<<}[<]b{#.|+}"};
}

Idiom composeWideCounter(Random& random) {
  const WideNumbers wide{.length = random.pick({2, 2, 4}), .byRejoin = !random.oneIn(3)};
  std::string sketch;
  int numbers = 2;
  switch (random.between(0, 5)) {
  case 0:
    sketch = "a[-]+++++[-" + wide.increment(0) + wide.decrement(1) + "a]";
    break;
  case 1:
    sketch = wide.repeat(0, "a", "{|c+}");
    break;
  case 2:
    sketch = wide.repeat(0, "a", wide.increment(1));
    break;
  case 3:
    sketch = wide.repeat(0, "a", wide.decrement(1));
    break;
  case 4:
    numbers = 3;
    sketch = wide.repeat(0, "a", wide.increment(1) + wide.increment(2) + wide.increment(1));
    break;
  default:
    numbers = 4;
    const std::string reload = wide.repeat(2, "b", wide.increment(1)) + wide.increment(3);
    sketch = wide.repeat(0, "a", wide.increment(2) + wide.decrement(1) + wide.ifAllZero(1, reload));
  }
  std::string roles = "000";
  for (int number = 0; number < numbers; ++number)
    for (int part = 0; part < wide.length; ++part)
      roles += part == 0 ? "n00" : part == 1 || number == 1 ? "h00" : "000";
  return {roles, sketch};
}

Idiom composeLadder(Random& random) {
  const bool uniform = random.oneIn(2);
  const bool hasCases = random.oneIn(3);
  const auto rung = [&] {
    return std::string(uniform ? "-" : random.pick({"-", "-", "-", "--", "---", "+"})) +
           random.pick({"", "c+", "c+", "c-", "c++d+", "d[-]+"}) + "a";
  };
  std::string step = rung();
  std::string sketch = hasCases ? "[b-d#a[-]]" : "{[-]|[-d+a]|[c[-]d+a[-]]|[*a[-]]|[-c.a]|}";
  for (int rungs = random.pick({2, 3, 4, 5, 9, 10, 17}); rungs > 0; --rungs) {
    if (!uniform)
      step = rung();
    sketch = fmt::format("[{}{}{}]", step, sketch, hasCases ? "b[-{c#|d#|c#.|c[-]}b]a" : "");
  }
  return {random.pick({"s0ns", "n0ns"}), (hasCases ? "b+a" : "a") + sketch};
}

Idiom composeDispatch(Random& random) {
  // a: this block, b: the next, c to e: the test, f and g: jumps back, h and i: data.
  const int blocks = random.pick({2, 4, 6, 9, 14, 40});
  const Test test = random.pick({ByCopy, ByCopy, ByCopy, ByRejoin, ByCountdown, ByLadder});
  const bool fallsThrough = test <= ByRejoin && random.oneIn(2);
  // Blocks that write stay blocks; the others may become arithmetic.
  const std::string work = random.pick({"{h#|i#|h#.|h[-i+h]|*}", "{h#|i#|h[-i+h]}{h|i}."});
  std::vector<int> order(blocks);
  std::iota(order.begin(), order.end(), 1);
  if (test == ByLadder)
    std::ranges::reverse(order);
  else if (test != ByCountdown && random.oneIn(3))
    random.shuffle(order);

  std::string chain;
  for (const int block : order) {
    const std::string body = work + jump(random, fallsThrough ? "a" : "b", block, blocks);
    if (test == ByCopy)
      chain += fmt::format("a[-c+d+a]d[-a+d]+c{}[{}[-]d-c]d[-{}d]", add(-block), add(block), body);
    else if (test == ByRejoin)
      chain += fmt::format("a[-c+d+a]d[-a+d]c{}{}c{}[-]", add(-block), ifZero(2, body, true),
                           add(block));
    else if (test == ByCountdown)
      chain += "c-" + ifZero(2, body, blocks % 2 == 0);
    else
      chain = fmt::format("-[{}]d[-{}d]a", chain.empty() ? "[-]d-a" : chain, body);
  }
  if (test == ByCountdown)
    chain = fmt::format("[-c+a]{}c{}[-]", chain, add(blocks));
  if (test == ByLadder)
    chain = "d+a" + chain;
  return {"s0000s0ns", "a[" + chain + (fallsThrough ? "" : "a[-]b[-a+b]") + "a]"};
}

Idiom composeNoise(Random& random) {
  std::string sketch;
  int open = 0;
  for (int count = random.between(4, 40); count > 0; --count) {
    const char symbol = random.pick(std::string_view("+++---<>.[[]]]aabbcd"));
    if (symbol == ']' && open == 0)
      continue;
    open += symbol == '[' ? 1 : symbol == ']' ? -1 : 0;
    sketch += symbol;
  }
  return {"ss0s", sketch + std::string(open, ']')};
}

} // namespace bfaot::test
