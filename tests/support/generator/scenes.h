// Scenes: code that addresses memory, with the picture of the tape that it starts on. An idiom's
// roles cannot describe trails and arrays whose lengths and strides depend on one another.
#pragma once

#include "tests/support/generator/random.h"

#include <map>
#include <string>

namespace bfaot::test {

struct Scene {
  /// Starting values by offset, with zero for scratch and for room to grow.
  std::map<int, int> cells;
  /// Brainfuck that starts at offset 0 and may end anywhere.
  std::string code;
  /// Whether an index is so large that the scene needs most of a program's steps.
  bool slow = false;
};

/// A scene of any kind, in either direction, often with a cell or two spoiled.
Scene pickScene(Random& random, unsigned bits);

/// At least `least`; mostly up to 12, and now and then hundreds.
int pickStride(Random& random, int least);
/// How many records lie along a stride, few enough to keep the tape short.
int pickLength(Random& random, int stride);

// Brainfuck that starts at offset 0 and comes back to it, unless a body moves on.

std::string loopAt(int offset, const std::string& body);
/// Empties one cell into another.
std::string transfer(int from, int to, Random& random);

// The kinds, which all work towards the right.

Scene composeShuttle(Random& random);
Scene composeStack(Random& random);
Scene composeArrayAccess(Random& random);
Scene composeWideIndex(Random& random, unsigned bits);
Scene composeBlockMove(Random& random);
Scene composeMachine(Random& random, unsigned bits);

} // namespace bfaot::test
