// Compiles random blocks for a small register machine to Brainfuck, and runs them alongside.
//
// A block's number has two digits, so the dispatch loop tests for a page and then for a block of
// that page. The registers start as input, so that a compiler can precompute nothing.
#include "bench/programs/large_program.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <random>

namespace bfaot::bench {
namespace {

enum Cell : std::uint8_t { Running, Page, Slot, NextPage, NextSlot, Copy, Spare, Flag, Registers };

constexpr int registerCount = 320;
constexpr std::size_t blocksPerPage = 128;
constexpr std::size_t bytesPerBlock = 1630;

class Generator {
public:
  LargeProgram generate(std::size_t blocks) {
    program.blocks = blocks;
    for (int index = 0; index < registerCount; ++index) {
      values[Registers + index] = below(256);
      program.input += static_cast<char>(values[Registers + index]);
      put(Registers + index, ",");
    }
    add(Running, 1);
    loop(Running, [&] {
      for (std::size_t first = 0; first < blocks; first += blocksPerPage)
        ifEqual(Page, first / blocksPerPage, [&] { emitPage(first); });
      for (const auto& [next, current] : {std::pair{NextPage, Page}, std::pair{NextSlot, Slot}}) {
        put(current, "[-]");
        drain(next, current, 1);
      }
    });
    return std::move(program);
  }

private:
  void emitPage(std::size_t first) {
    for (std::size_t block = first; block < std::min(first + blocksPerPage, program.blocks);
         ++block) {
      ifEqual(Slot, block - first, [&] { emitBlock(block); });
      program.source += '\n';
    }
  }

  void emitBlock(std::size_t block) {
    // Jumps only go forward, so the blocks are emitted in the order in which they run.
    const bool runs = block == nextToRun;
    const auto before = values;
    for (int count = 1 + below(3); count > 0; --count)
      emitInstruction(runs);
    const std::size_t next = block + 1 + below(3);
    if (next < program.blocks) {
      add(NextPage, static_cast<int>(next / blocksPerPage));
      add(NextSlot, static_cast<int>(next % blocksPerPage));
    } else {
      add(Running, -1);
    }
    if (runs)
      nextToRun = next;
    else
      values = before;
  }

  void emitInstruction(bool runs) {
    const int index = below(registerCount);
    const int target = Registers + index;
    const int source = Registers + (index + 1 + below(registerCount - 1)) % registerCount;
    const int number = 1 + below(40);
    switch (below(6)) {
    case 0:
      put(target, "[-]");
      add(target, number);
      values[target] = number;
      break;
    case 1:
      add(target, -number);
      values[target] -= number;
      break;
    case 2:
    case 3:
      addMultiple(source, target, 1 + number % 3);
      values[target] += values[source] * (1 + number % 3);
      break;
    case 4:
      ifEqual(source, number % 4, [&] { add(target, number); });
      values[target] += values[source] == number % 4 ? number : 0;
      break;
    default:
      put(source, ".");
      if (runs)
        program.output += static_cast<char>(values[source]);
    }
  }

  void ifEqual(int cell, std::size_t value, const std::function<void()>& body) {
    addMultiple(cell, Copy, 1);
    add(Copy, -static_cast<int>(value));
    add(Flag, 1);
    loop(Copy, [&] {
      put(Copy, "[-]");
      add(Flag, -1);
    });
    loop(Flag, [&] {
      add(Flag, -1);
      body();
    });
  }

  void addMultiple(int source, int target, int factor) {
    loop(source, [&] {
      add(source, -1);
      add(target, factor);
      add(Spare, 1);
    });
    drain(Spare, source, 1);
  }

  void drain(int source, int target, int factor) {
    loop(source, [&] {
      add(source, -1);
      add(target, factor);
    });
  }

  void loop(int cell, const std::function<void()>& body) {
    put(cell, "[");
    body();
    put(cell, "]");
  }

  void add(int cell, int amount) {
    put(cell, std::string(std::abs(amount), amount < 0 ? '-' : '+'));
  }

  void put(int cell, const std::string& commands) {
    program.source.append(std::abs(cell - pointer), cell < pointer ? '<' : '>');
    program.source += commands;
    pointer = cell;
  }

  int below(int limit) { return static_cast<int>(random() % limit); }

  LargeProgram program;
  std::mt19937 random;
  int pointer = 0;
  std::array<std::uint8_t, Registers + registerCount> values = {};
  std::size_t nextToRun = 0;
};

} // namespace

LargeProgram generateLargeProgram(std::size_t bytes) {
  constexpr std::size_t mostBlocks = 256 * blocksPerPage;
  return Generator().generate(std::clamp<std::size_t>(bytes / bytesPerBlock, 1, mostBlocks));
}

} // namespace bfaot::bench
