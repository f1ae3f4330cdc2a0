// The limits that keep the passes' time linear in the size of a program. Past one of them a pass
// leaves the code as it is, so none of them bears on what a program does.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bfaot::passes::budgets {

/// Nodes in one value. Larger ones take longer to compute than the loop that they would replace.
constexpr std::uint32_t largestValue = 200;
/// The weight of a loop whose pointer is followed. Loops nest, so each is followed again for every
/// light loop around it.
constexpr std::size_t heaviestFollowed = 1000;
/// Statements visited in following one piece of code, both arms of every fork included.
constexpr int statementsFollowed = 4000;
/// Cells that one track keeps. Each fork copies them.
constexpr std::size_t cellsFollowed = 64;
/// Cells that one guard tests. It runs every time, and each guess is a chance to be wrong.
constexpr std::size_t cellsGuessed = 16;

} // namespace bfaot::passes::budgets
