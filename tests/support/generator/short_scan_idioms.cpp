// Comparisons, carries and conditions that are spelled with scans of a step or two.
#include "tests/support/generator/branches.h"
#include "tests/support/generator/idioms.h"
#include "tests/support/generator/sketch.h"

#include <fmt/format.h>

#include <vector>

namespace bfaot::test {
namespace {

/// These rely on constants that lie on the tape, where `branch` would set them itself.
const std::vector<Idiom> shortScans = {
    // Clamped subtraction and comparison.
    {"n01nn", "d[(e+;a[->]>[<]@b;d-)d]"},
    {"n0fn0", "d[e+a[{-|-|+|--}>]>[<]@b d-]"},
    {"10nnn", "d[(d-;e#;c[-<]<[>]@b)d]"},
    {"01nn0", "c[-d[-e]<[<]@a c]"},
    {"01nn00", "c+d+c[-d-[>]<<]<[{<|-<}]"},
    {"nn00n", "a[-d-b[-c]>+@c[-d+{e+|a[-]|e+a[-]}d]a]"},
    // If and else.
    {"n00n", "c-a[>]>+@b[-c+d#*c]"},
    {"n01n", "a[d#*b]>[<]@b d{.|#}"},
    {"0n0n", "a-b[d#c]+[-<+]@a"},
    {"0nnn", "a-b{[>]|[>>]|[c[d]]}+[-<+]@a{-|}"},
    {"bbb0", "d-a[>]+[->+]@d"},
    {"01bb0n", "c[>]{+|}<[<]@a f#"},
    // A binary counter, whose carry is a scan.
    {"s01bbb00", "a[-d[->]+{<[<]|+[-<+]|[<]}a]"},
    {"s0bbb00", "a[-b-c[->]+<+[-<+]@b a]"},
};

/// The cells of the composed idioms. The first counts the trips.
constexpr int variableCount = 4;

std::string variable(int number) {
  return cellName(testableCell(number));
}

class ShortScanComposer {
public:
  explicit ShortScanComposer(Random& random)
      : random(random), usualStyle(pickShortScan(random)), mixesStyles(random.oneIn(3)) {}

  Idiom comparison() {
    const std::string ranOut =
        variable(2) + "+" + random.pick<std::string>({"", variable(0) + "[-]+", variable(1) + "+"});
    const std::string paired = variable(1) + "-{|" + variable(3) + "+}";
    return {testableRoles("nnsn"), countDown(test(1, paired, random.oneIn(4) ? "" : ranOut))};
  }

  Idiom adder() {
    const bool subtracts = random.oneIn(3);
    std::string sketch;
    for (int digit = random.between(2, variableCount - 1); digit > 0; --digit) {
      const std::string carry = sketch.empty() ? "" : test(digit, "", sketch);
      sketch = subtracts ? carry + variable(digit) + "-" : variable(digit) + "+" + carry;
    }
    return {testableRoles(subtracts ? "nshn" : "nwwn"), countDown(sketch)};
  }

  /// Divides with a counter that runs into zero and is put back.
  Idiom wrapCounter() {
    const int divisor = random.pick({2, 2, 3, 10, 16, 16});
    const int step = random.pick({1, 1, -1});
    const auto tick = [&](int digit, const std::string& carry) {
      const std::string reload = variable(digit) + add(-step * divisor);
      return variable(digit) + add(step) + test(digit, "", reload + carry);
    };
    const bool twoDigits = random.oneIn(3);
    const std::string start =
        variable(1) + add(-step * divisor) + variable(2) + add(twoDigits ? -step * divisor : 0);
    const std::string quotient = variable(3) + "+";
    const std::string loop = countDown(tick(1, twoDigits ? tick(2, quotient) : quotient));
    if (random.oneIn(2))
      return {testableRoles("n00s"), start + loop};
    return {testableRoles(step > 0 ? "nwws" : "nsss"), loop};
  }

  Idiom nest() {
    std::vector<int> untested = {1, 2, 3};
    random.shuffle(untested);
    const std::string sketch = conditional(untested);
    return {testableRoles(random.pick({"ssss", "nbsn", "nswh", "sbbb"})),
            random.oneIn(3) ? sketch : countDown(sketch)};
  }

private:
  std::string test(int number, const std::string& ifSet, const std::string& ifClear) {
    return branch(mixesStyles ? pickShortScan(random) : usualStyle, testableCell(number), ifSet,
                  ifClear);
  }

  static std::string countDown(const std::string& body) {
    return fmt::format("{0}[({0}-;{1}){0}]", variable(0), body);
  }

  std::string conditional(llvm::ArrayRef<int> untested) {
    const auto arm = [&]() -> std::string {
      if (untested.size() > 1 && random.oneIn(2))
        return conditional(untested.drop_front());
      return random.oneIn(5) ? "" : variable(random.between(1, 3)) + "{-|-|+|+|#|#.|[-]#|*}";
    };
    const std::string ifSet = arm();
    return variable(untested.front()) + "{||-|+}" + test(untested.front(), ifSet, arm());
  }

  Random& random;
  Branching usualStyle;
  bool mixesStyles;
};

} // namespace

Idiom composeShortScans(Random& random) {
  if (random.oneIn(3))
    return random.pick(shortScans);
  ShortScanComposer composer(random);
  return std::invoke(random.pick({&ShortScanComposer::comparison, &ShortScanComposer::adder,
                                  &ShortScanComposer::wrapCounter, &ShortScanComposer::nest}),
                     composer);
}

} // namespace bfaot::test
