// Picks a scene and varies it in the ways that apply to every kind.
#include "tests/support/generator/scenes.h"

#include "tests/support/generator/roles.h"
#include "tests/support/generator/sketch.h"

#include <algorithm>

namespace bfaot::test {
namespace {

Scene composeAny(Random& random, unsigned bits) {
  if (random.oneIn(5))
    return composeMachine(random, bits);
  if (random.oneIn(12))
    return composeWideIndex(random, bits);
  return random.pick({composeShuttle, composeShuttle, composeShuttle, composeShuttle, composeStack,
                      composeStack, composeArrayAccess, composeArrayAccess, composeArrayAccess,
                      composeArrayAccess, composeArrayAccess, composeBlockMove})(random);
}

/// Moves that cancel would use up the reference's steps.
std::string withoutIdleMoves(const std::string& code) {
  std::string kept;
  for (const char command : code) {
    if ((command == '<' && kept.ends_with('>')) || (command == '>' && kept.ends_with('<')))
      kept.pop_back();
    else
      kept += command;
  }
  return kept;
}

void mirror(Scene& scene) {
  scene.code = exchanged(scene.code, '<', '>');
  std::map<int, int> mirrored;
  for (const auto& [offset, value] : scene.cells)
    mirrored[-offset] = value;
  scene.cells = std::move(mirrored);
}

/// Counters then start just below the wrap and count up to it.
void negate(Scene& scene) {
  scene.code = exchanged(scene.code, '+', '-');
  for (auto& [offset, value] : scene.cells)
    value = -value;
}

/// Soils a scratch cell or cuts a trail.
void spoil(Scene& scene, Random& random) {
  int& value = scene.cells[random.pick(scene.cells).first];
  value = value == 0 ? dirt(random) : 0;
}

} // namespace

Scene pickScene(Random& random, unsigned bits) {
  Scene scene = composeAny(random, bits);
  scene.code = withoutIdleMoves(scene.code);
  for (int count = random.pick({0, 0, 0, 0, 1, 1, 3}); count > 0; --count)
    spoil(scene, random);
  if (random.oneIn(2))
    mirror(scene);
  if (random.oneIn(8))
    negate(scene);
  return scene;
}

int pickStride(Random& random, int least) {
  if (random.oneIn(40))
    return random.pick({64, 256, random.between(100, 300)});
  return std::max(least, random.pick({1, 2, 3, 4, least + 1, random.between(1, 12)}));
}

int pickLength(Random& random, int stride) {
  if (stride >= 64)
    return random.between(0, 2);
  return random.between(0, random.pick({2, 4, 6, 6, 12, std::max(6, 70 / stride)}));
}

std::string loopAt(int offset, const std::string& body) {
  return at(offset, "[" + at(-offset, body) + "]");
}

std::string transfer(int from, int to, Random& random) {
  return spell("a[(a-;b+)a]", {{from, to}}, random);
}

} // namespace bfaot::test
