// Compiles random blocks for a small 16-bit machine to Brainfuck, and runs them alongside.
//
// A block's number has two digits, so the dispatch loop tests for a page and then for a block of
// that page. The registers start as input, so that a compiler can precompute nothing.
#include "bench/programs/large_program.h"

#include "bench/programs/source_writer.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>

namespace bfaot::bench {
namespace {

constexpr int testable = SourceWriter::testableCells;

enum Cell : std::uint8_t {
  Running,
  Page,
  Slot,
  NextPage,
  NextSlot,
  Copy,
  Spare,
  Flag,
  Less,
  Right,
  Left,
  Registers = Left + testable
};

constexpr int registerCount = 20;
constexpr std::size_t blocksPerPage = 128;
constexpr std::size_t bytesPerBlock = 3190;

constexpr int low(int word) {
  return Registers + 2 * testable * word;
}
constexpr int high(int word) {
  return low(word) + testable;
}

/// An element of the array has a mark for the way back, a cell for what is carried, and its value.
/// One that is never marked lies before the first.
constexpr int arrayMark = low(registerCount) + 3;
constexpr int arrayCarried = arrayMark + 1;

struct State {
  std::array<std::uint16_t, registerCount> words = {};
  std::array<std::uint8_t, 256> array = {};
  std::string output;
};

class Generator : SourceWriter {
public:
  explicit Generator(std::size_t blocks) : blocks(blocks) {}

  LargeProgram generate() {
    std::string input;
    for (int word = 0; word < registerCount; ++word) {
      state.words[word] = below(1 << 16);
      input += {static_cast<char>(state.words[word]), static_cast<char>(state.words[word] >> 8)};
      put(low(word), ",");
      put(high(word), ",");
    }
    add(Running, 1);
    loop(Running, [&] {
      for (std::size_t first = 0; first < blocks; first += blocksPerPage)
        ifEqual(Page, first / blocksPerPage, [&] { emitPage(first); });
      for (const auto& [next, current] : {std::pair{NextPage, Page}, std::pair{NextSlot, Slot}}) {
        clear(current);
        drain(next, current);
      }
    });
    return {std::move(source), std::move(input), std::move(state.output), blocks};
  }

private:
  void emitPage(std::size_t first) {
    for (std::size_t block = first; block < std::min(first + blocksPerPage, blocks); ++block) {
      ifEqual(Slot, block - first, [&] { emitBlock(block); });
      source += '\n';
    }
  }

  void emitBlock(std::size_t block) {
    const State before = state;
    for (int count = 1 + below(3); count > 0; --count)
      emitInstruction();
    const std::size_t next = emitJump(block);
    // Jumps only go forward, so the blocks are emitted in the order in which they run.
    if (block == nextToRun)
      nextToRun = next;
    else
      state = before;
  }

  /// Returns the block that it goes to.
  std::size_t emitJump(std::size_t block) {
    const auto goTo = [&](std::size_t next) {
      if (next >= blocks)
        return add(Running, -1);
      add(NextPage, static_cast<int>(next / blocksPerPage));
      add(NextSlot, static_cast<int>(next % blocksPerPage));
    };
    const std::size_t target = block + 2 + below(3);
    if (below(2) == 0) {
      goTo(target);
      return target;
    }
    const auto [first, second] = twoWords();
    compareWords(first, second);
    add(Flag, 1);
    countDown(Less, [&] {
      add(Flag, -1);
      goTo(target);
    });
    countDown(Flag, [&] { goTo(block + 1); });
    return state.words[first] < state.words[second] ? target : block + 1;
  }

  void emitInstruction() {
    const auto [target, operand] = twoWords();
    std::uint16_t& result = state.words[target];
    const std::uint16_t value = state.words[operand];
    const std::uint8_t lowValue = value;
    const int number = 2 + below(40);
    switch (below(8)) {
    case 0:
      add(Copy, number);
      countDown(Copy, [&] { step(target, 1); });
      result += number;
      break;
    case 1:
    case 2: {
      const int sign = number % 2 == 0 ? 1 : -1;
      addMultiple(low(operand), Copy);
      countDown(Copy, [&] { step(target, sign); });
      addMultiple(high(operand), high(target), sign);
      result += sign * value;
      break;
    }
    case 3:
      compareWords(operand, target);
      countDown(Less, [&] { step(target, -1); });
      result -= value < result ? 1 : 0;
      break;
    case 4:
      ifEqual(low(operand), number % 4, [&] { add(high(target), number); });
      result += lowValue == number % 4 ? number << 8 : 0;
      break;
    case 5:
      addQuotient(low(operand), number, high(target));
      result += (lowValue / number) << 8;
      break;
    case 6:
      addToElementAndFetch(low(operand), number, high(target));
      state.array[lowValue] += number;
      result += state.array[lowValue] << 8;
      break;
    default:
      put(low(operand), ".");
      put(high(operand), ".");
      state.output += {static_cast<char>(lowValue), static_cast<char>(value >> 8)};
    }
  }

  /// Adds 1 or -1, with the carry or the borrow.
  void step(int word, int sign) {
    if (sign > 0)
      add(low(word), 1);
    ifZero(low(word), [&] { add(high(word), sign); });
    if (sign < 0)
      add(low(word), -1);
  }

  /// Sets `Less` to 1 or 0.
  void compareWords(int first, int second) {
    compareCells(high(first), high(second));
    addMultiple(high(second), Copy, -1);
    ifEqual(high(first), 0, [&] { compareCells(low(first), low(second)); });
  }

  void compareCells(int first, int second) {
    addMultiple(first, Left);
    addMultiple(second, Right);
    countDown(Right, [&] {
      ifZero(Left, [&] {
        add(Less, 1);
        clear(Right);
      });
      add(Left, -1);
    });
    clear(Left);
  }

  void addQuotient(int dividend, int divisor, int target) {
    addMultiple(dividend, Copy);
    add(Left, divisor);
    countDown(Copy, [&] {
      add(Left, -1);
      ifZero(Left, [&] {
        add(Left, divisor);
        add(target, 1);
      });
    });
    clear(Left);
  }

  void addToElementAndFetch(int index, int amount, int target) {
    addMultiple(index, arrayMark);
    put(arrayMark, "[[->>>+<<<]+>>>-]>>" + std::string(amount, '+') + "[-<+<+>>]<<[->>+<<]" +
                       "<<<[->>>>[-<<<+>>>]<<<<<<<]>>>");
    drain(arrayCarried, target);
  }

  /// What `Copy` already holds is added to the cell for the test.
  void ifEqual(int cell, std::size_t value, Body body) {
    addMultiple(cell, Copy);
    add(Copy, -static_cast<int>(value));
    add(Flag, 1);
    loop(Copy, [&] {
      clear(Copy);
      add(Flag, -1);
    });
    countDown(Flag, body);
  }

  void addMultiple(int cell, int target, int factor = 1) {
    countDown(cell, [&] {
      add(target, factor);
      add(Spare, 1);
    });
    drain(Spare, cell);
  }

  std::pair<int, int> twoWords() {
    const int first = below(registerCount);
    return {first, (first + 1 + below(registerCount - 1)) % registerCount};
  }

  int below(int limit) { return static_cast<int>(random() % limit); }

  std::size_t blocks;
  std::mt19937 random;
  State state;
  std::size_t nextToRun = 0;
};

} // namespace

LargeProgram generateLargeProgram(std::size_t bytes) {
  constexpr std::size_t mostBlocks = 256 * blocksPerPage;
  return Generator(std::clamp<std::size_t>(bytes / bytesPerBlock, 1, mostBlocks)).generate();
}

} // namespace bfaot::bench
