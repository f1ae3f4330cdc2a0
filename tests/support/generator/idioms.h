// The idioms that generated programs are made of, by family.
#pragma once

#include "tests/support/generator/random.h"

#include <llvm/ADT/ArrayRef.h>

#include <string>

namespace bfaot::test {

struct Idiom {
  /// What each cell holds at the start, one letter a cell. See roles.h.
  std::string roles;
  /// See sketch.h. With `<` or `>` in it, its cells must lie in a row, one stride apart.
  std::string sketch;
};

/// Idioms on a fixed set of cells.
Idiom pickFixedIdiom(Random& random, unsigned bits);

/// Idioms on a list of records, whose fields are the cells and whose size is the stride. They
/// start at the first record. Field `a` is not zero, except before and after the list.
Idiom pickListIdiom(Random& random);

/// Arithmetic whose operands are the first two cells that are not scratch.
llvm::ArrayRef<Idiom> arithmeticIdioms();

// Families with too many shapes for a table.

Idiom composeLoopNest(Random& random);
Idiom composeCountingLoop(Random& random);
/// The only one of these that works on a list.
Idiom composeRoundTrip(Random& random);
Idiom composeWideCounter(Random& random);
Idiom composeLadder(Random& random);
Idiom composeDispatch(Random& random);
Idiom composeShortScans(Random& random);
Idiom composePeriodicLoop(Random& random);
Idiom composeNoise(Random& random);

} // namespace bfaot::test
