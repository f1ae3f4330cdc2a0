#include "tests/support/outline.h"

#include "ir/walk.h"
#include "tests/support/generator/random.h"

namespace bfaot::test {
namespace {

/// From the inside out, so that a routine calls only earlier ones.
void outline(ir::Block& block, int rarity, Random& random, std::vector<ir::Block>& routines) {
  for (ir::Stmt& stmt : block)
    ir::forEachBlock(stmt, [&](ir::Block& inner) { outline(inner, rarity, random, routines); });
  ir::Block result;
  for (auto next = block.begin(); next != block.end();) {
    if (!random.oneIn(rarity)) {
      result.push_back(std::move(*next++));
      continue;
    }
    const auto end = next + std::min<std::ptrdiff_t>(random.between(1, 8), block.end() - next);
    result.push_back({ir::Call{static_cast<std::uint32_t>(routines.size())}, next->span});
    routines.emplace_back(std::make_move_iterator(next), std::make_move_iterator(end));
    next = end;
  }
  block = std::move(result);
}

} // namespace

void outlineAtRandom(ir::Program& program, int rarity) {
  Random random(rarity);
  ir::Routines routines;
  outline(program.body, rarity, random, routines.bodies);
  if (!routines.bodies.empty())
    program.body.push_back({std::move(routines)});
}

} // namespace bfaot::test
