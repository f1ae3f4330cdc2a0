// Writes Brainfuck that works on cells at fixed positions.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdlib>
#include <string>

namespace bfaot::bench {

class SourceWriter {
public:
  using Body = llvm::function_ref<void()>;

  /// A cell that `ifZero` tests, and the two cells of zero that it needs behind it.
  static constexpr int testableCells = 3;

  void put(int cell, const std::string& commands) {
    source.append(std::abs(cell - pointer), cell < pointer ? '<' : '>');
    source += commands;
    pointer = cell;
  }

  void add(int cell, int amount) {
    put(cell, std::string(std::abs(amount), amount < 0 ? '-' : '+'));
  }

  void clear(int cell) { put(cell, "[-]"); }

  void loop(int cell, Body body) {
    put(cell, "[");
    body();
    put(cell, "]");
  }

  void countDown(int cell, Body body) {
    loop(cell, [&] {
      add(cell, -1);
      body();
    });
  }

  void drain(int cell, int target) {
    countDown(cell, [&] { add(target, 1); });
  }

  /// Keeps the cell, by letting the pointer take one of two ways.
  void ifZero(int cell, Body body) {
    put(cell, ">+<[>-]>[-<");
    body();
    put(cell, ">>]<<");
  }

  std::string source;

private:
  int pointer = 0;
};

} // namespace bfaot::bench
