// The front end makes routines only of large programs. Tests make them of any code.
#pragma once

#include "ir/program.h"

namespace bfaot::test {

/// Moves stretches of a parsed program into routines. One in `rarity` statements starts one.
void outlineAtRandom(ir::Program& program, int rarity);

} // namespace bfaot::test
