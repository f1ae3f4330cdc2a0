// Solved loops in words, for remarks. The cell at `origin`, which the loop tests, is shown as [0].
#pragma once

#include "ir/program.h"

namespace bfaot::passes {

/// What straight-line code does, in an order that can be read from left to right. A long formula
/// gives way to a list of the cells that change.
std::string describeEffect(const ir::Block& code, ir::Offset origin);

/// The same after what kind of arithmetic it is, as in "copy: [1] += [0], [2] += [0], then [0] =
/// 0".
std::string describeArithmetic(const ir::Block& code, ir::Offset origin);

} // namespace bfaot::passes
