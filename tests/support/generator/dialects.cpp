// Moves generated programs to other dialects, and makes the programs that strain those.
#include "tests/support/generator/generator.h"
#include "tests/support/generator/random.h"
#include "tests/support/generator/sketch.h"

#include <algorithm>

namespace bfaot::test {
namespace {

/// Commands at random, with the searches that go all the way round a small ring.
std::string ramble(Random& random, int depth) {
  std::string code;
  for (int count = random.between(1, 7); count > 0; --count) {
    if (depth < 2 && random.oneIn(4))
      code += random.pick({"[", "[-"}) + ramble(random, depth + 1) + "]";
    else
      code += random.pick({">",          "<",        ">>>",         "<<",       "+",
                           "++",         "+ + +",    "-",           ".",        ",",
                           ",>,>,>",     "[>]",      "[<<]",        "[->]",     "[+>-]",
                           "-[+<-]+",    "[->+<]",   "[->>>++<<<]", "[>]+[<]>", "[->[>]+[<]>]",
                           "[-[->+<]>]", "[[-<+>]>]"});
  }
  return code;
}

/// Multiply loops whose cells start near the ends of their range, or get there.
std::string nearOverflow(Random& random) {
  std::string code;
  for (int loops = random.between(1, 3); loops > 0; --loops) {
    code += ",>,>,<<[" + std::string(random.pick({"-", "-", "-", "--", "+--", "--+", "+", "---"}));
    for (int changes = random.between(0, 3); changes > 0; --changes)
      code += at(random.between(1, 3), add(random.pick({1, 1, 2, 3, 17, -1, -2})));
    code += "].>.>.>.>";
  }
  return code;
}

std::string spelled(const std::string& bytes, Io io, Random& random) {
  std::string text;
  for (const unsigned char byte : bytes) {
    if (io == Io::Decimal)
      text += random.pick({"", "", "", " \t", "+", "00", "-"}) + std::to_string(byte) +
              random.pick({" ", "\n", "\r\n"});
    else if (io == Io::Utf8 && byte >= 0x80)
      text += {static_cast<char>(0xC0 | byte >> 6), static_cast<char>(0x80 | (byte & 0x3F))};
    else
      text += static_cast<char>(byte);
  }
  return text;
}

} // namespace

Case generateDialectCase(std::uint64_t seed) {
  Random random(seed * 31);
  Case test = generateCase(seed);
  Dialect& dialect = test.dialect;
  dialect.overflowIsError = random.oneIn(4);
  dialect.ring = random.oneIn(2);
  const bool rambles = random.oneIn(dialect.overflowIsError ? 2 : 4);
  if (rambles) {
    test.source = dialect.overflowIsError && !random.oneIn(3)
                      ? nearOverflow(random)
                      : ",>,>" + ramble(random, 0) + ramble(random, 0);
    test.input.clear();
    for (int count = 0; count < 12; ++count)
      test.input +=
          static_cast<char>(random.pick({0, 1, 2, 6, 6, 100, 254, random.between(0, 255)}));
  }
  if (random.oneIn(3))
    dialect.bits = random.pick({random.between(1, 7), random.between(1, 64),
                                std::max(static_cast<int>(dialect.bits) - 1, 7)});
  if (dialect.ring) {
    const int used = static_cast<int>(
        runReference(test.source, test.input, {dialect.bits, dialect.eof}, 20'000).cells.size());
    const int size =
        random.pick({random.between(1, 9), random.between(1, used), used, (2 * used) + 9, 1000});
    dialect.tapeSize = size;
    // The compiler cuts the ring open opposite cell 0.
    test.source =
        moveBy(random.between(0, 1) * ((size / 2) - random.between(0, used))) + test.source;
  }
  if (dialect.bits != 8 || rambles)
    test.source += ".<.<.<.";

  dialect.io =
      random.pick({Io::Bytes, Io::Bytes, Io::Decimal, dialect.bits >= 16 ? Io::Utf8 : Io::Bytes});
  dialect.lineFeeds = random.oneIn(5);
  dialect.unbuffered = random.oneIn(20);
  test.input = spelled(test.input, dialect.io, random);
  if (random.oneIn(4)) {
    test.source += ",.,.,.,.";
    test.input += random.pick(
        {"\r\r\n\n", "\xf0\x9f\x98\x80\xe2\x82", "\xed\xa0\x80", "\xe2\x82\xac\xc0", "-", "7x"});
  }
  dialect.bangInput = random.oneIn(5);
  if (dialect.bangInput) {
    // A zero byte could make the source look like UTF-16.
    const std::size_t count = std::min<std::size_t>(random.between(0, 9), test.input.find('\0'));
    test.source += "!" + test.input.substr(0, count);
    test.input.erase(0, count);
  }
  return test;
}

} // namespace bfaot::test
