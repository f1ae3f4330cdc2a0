// Picks values, leaning to those at which an idiom changes its behaviour.
#include "tests/support/generator/roles.h"

namespace bfaot::test {

int valueFor(char role, Random& random) {
  switch (role) {
  case '0':
    return 0;
  case '1':
    return 1;
  case 'b':
    return random.between(0, 1);
  case 'f':
    return random.pick({1, 1, 1, 2, 3, random.between(1, 254)});
  case 'h':
    return random.pick({0, 0, 0, 0, 0, 1, 1, -1});
  case 's':
    return random.between(0, random.pick({3, 6, 12}));
  case 'w':
    return random.pick({-1, -2, -2, -16, random.between(-20, 0)});
  default:
    return random.pick({0, 1, random.between(2, 12), random.between(2, 12), random.between(0, 60),
                        random.between(0, 255), random.pick({-2, -1, 127, 128, 254, 255, 256})});
  }
}

int dirt(Random& random) {
  return random.pick({1, 1, 2, 5, -1});
}

} // namespace bfaot::test
