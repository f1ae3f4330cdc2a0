// The ways to spell if and else so that the tested cell is kept.
#pragma once

#include "tests/support/generator/random.h"

#include <string>

namespace bfaot::test {

enum class Branching : std::uint8_t {
  /// Takes as many steps as the cell's value, so it does not suit negative numbers in wide cells.
  ByCopy,
  /// `>+<[>-]>[->]`
  SplitRight,
  /// `<+>[<-]<[-<]`
  SplitLeft,
  /// `>>-<<[>]>+[->+]`
  SplitOnMinusOne,
  /// `[>]>[<]`
  StepBack,
  /// `[>]<[<]`
  ScanToZero,
  /// `[<]+[-<+]`
  ScanToMarker,
};

/// Any but ByCopy.
Branching pickShortScan(Random& random);

/// A cell that can be tested has two scratch cells on each side.
constexpr int testableWidth = 5;

/// Where the testable cell with this number lies, if they are packed from `a` on.
constexpr int testableCell(int number) {
  return number * testableWidth + testableWidth / 2;
}

/// The roles of testable cells with their scratch, given one letter for each.
std::string testableRoles(std::string_view roles);

/// A sketch for cells in a row. The arms are sketches too, and must not test the same cell.
std::string branch(Branching style, int cell, const std::string& ifSet, const std::string& ifClear);

/// Runs the body if a cell is zero, and keeps the cell. The two cells after it are scratch.
std::string ifZero(int cell, const std::string& body, bool byRejoin);

} // namespace bfaot::test
