// The values that cells start with, by the part that they play.
#pragma once

#include "tests/support/generator/random.h"

namespace bfaot::test {

/// The roles are `n` any number, `s` a small one, `h` the high part of a counter, `f` a flag that
/// is set, `b` a bit, `w` a number just below the wrap, `1` one, and `0` scratch.
int valueFor(char role, Random& random);

/// What a scratch cell holds when it should be zero and is not.
int dirt(Random& random);

} // namespace bfaot::test
