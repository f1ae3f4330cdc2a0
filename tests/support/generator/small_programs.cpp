// Programs of a few loops that follow no idiom, so that millions can be tried. They read and write
// decimal numbers, which show every bit of a cell.
#include "tests/support/generator/generator.h"
#include "tests/support/generator/random.h"
#include "tests/support/generator/sketch.h"

namespace bfaot::test {
namespace {

constexpr std::uint64_t mostSteps = 5000;
constexpr int cellsRead = 5;

std::string loop(Random& random, int depth);

std::string piece(Random& random, int depth) {
  const int offset = random.pick({0, 1, 1, -1, 2, random.between(-3, 3)});
  if (depth < 3 && random.oneIn(2 + depth))
    return at(offset, loop(random, depth));
  if (random.oneIn(8))
    return random.pick(
        {">", "<", "[>]", "[<]", "[>>]", "[<<]", "[>-]", "[->]", "+[->+]", ".", ","});
  return at(offset, random.pick({"+", "+", "-", "-", "++", "--", "+++", "[-]", "[-]+"}));
}

std::string loop(Random& random, int depth) {
  std::string body;
  for (int count = random.pick({1, 1, 2, 2, 3}); count > 0; --count)
    body += piece(random, depth + 1);
  const std::string step = random.pick({"-", "-", "-", "-", "-", "[-]", "--", "+", "---", ""});
  return "[" + (random.oneIn(2) ? step + body : body + step) +
         (random.oneIn(7) ? moveBy(random.pick({1, -1, 2, -2})) : "") + "]";
}

Dialect pickDialect(Random& random) {
  Dialect dialect{.bits = random.pick({8U, 8U, 8U, 16U, 32U, 64U}), .io = Io::Decimal};
  if (random.oneIn(4))
    dialect.bits = random.between(1, random.pick({7, 64}));
  dialect.eof = random.pick({Eof::Unchanged, Eof::Zero, Eof::MinusOne});
  dialect.overflowIsError = random.oneIn(12);
  if (random.oneIn(5)) {
    dialect.tapeSize = random.between(cellsRead, 2 * cellsRead);
    dialect.ring = random.oneIn(2);
  }
  return dialect;
}

Case draft(Random& random, const Dialect& dialect) {
  Case test{",>,>,>,>,<<<", "", dialect};
  for (int cell = 0; cell < cellsRead; ++cell) {
    const int value = random.pick({0, 0, 0, 1, 1, 2, 3, 4, -1, random.between(-9, 40)});
    test.input += std::to_string(cell == 1 && value == 0 ? 6 : value) + ' ';
  }
  test.source += loop(random, 0) + (random.oneIn(3) ? piece(random, 1) : "");
  test.source += "<.>.>.>.>.>." + std::string(dialect.tapeSize ? "" : ">.<<<<<<<.<.");
  return test;
}

} // namespace

Case generateSmallCase(std::uint64_t seed) {
  Random random(seed);
  const Dialect dialect = pickDialect(random);
  while (true) {
    Case test = draft(random, dialect);
    const Fate fate = runReference(test.source, test.input, dialect, mostSteps).fate;
    if (fate != Fate::OutOfSteps && (fate != Fate::Endless || random.oneIn(20)))
      return test;
  }
}

} // namespace bfaot::test
