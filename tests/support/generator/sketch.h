// Sketches: Brainfuck with named cells and choices, so that one line stands for many spellings of
// an idiom in many layouts.
//
//   a..z A..Z   go to that cell         {x|y}   one of the parts
//   @c          the pointer is at c     (x;y)   all of the parts, in any order
//   < >         move by the stride      #       add a small number
//   *           room for other code     1 2     add an odd or an even number
//
// `<` and `>` do not change which cell the pointer is taken to be at. A sketch starts at `a`.
#pragma once

#include "tests/support/generator/random.h"

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace bfaot::test {

struct Layout {
  /// Where the cells a, b, c... are.
  std::vector<int> offsets;
  int stride = 1;
};

/// `cells` cells in a row, `stride` apart.
Layout lineLayout(std::size_t cells, int stride);

/// The letter of a cell, as a sketch.
std::string cellName(int index);

std::string moveBy(std::int64_t distance);
std::string add(std::int64_t amount);
/// Goes to the offset, runs the code and comes back.
std::string at(int offset, const std::string& code);
/// The code with each of two commands in place of the other.
std::string exchanged(std::string code, char one, char other);

/// Brainfuck that starts and ends at offset 0, as does what `fill` gives for each `*`.
std::string spell(std::string_view sketch, const Layout& layout, Random& random,
                  const std::function<std::string()>& fill = {});

} // namespace bfaot::test
