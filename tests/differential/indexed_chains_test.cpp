// Random chains of tests that pick a record of an array, often with one case that does not fit.
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/branches.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"
#include "tests/support/seeds.h"

#include <gtest/gtest.h>

#include <map>
#include <ranges>

namespace bfaot::test {
namespace {

// The counter has its scratch cells around it.
constexpr int counter = testableCell(0);
constexpr int flag = counter + 1;
constexpr int value = 5;
constexpr int spare = 6;
constexpr int goesOn = 7;
constexpr int homeSize = 8;

std::string access(int kind, int record, Random& random) {
  switch (kind) {
  case 0:
    return transfer(value, record, random);
  case 1:
    return at(record, "[-]") + transfer(value, record, random);
  case 2:
    return loopAt(record, at(record, "-") + at(value, "+") + at(spare, "+")) +
           transfer(spare, record, random);
  default:
    return at(record, "+") + transfer(record, record + 1, random);
  }
}

std::string inSequence(const std::vector<std::string>& bodies, Random& random) {
  const Branching style = random.oneIn(3) ? Branching::SplitRight : pickShortScan(random);
  std::string code;
  for (const std::string& body : bodies)
    code += spell(cellName(counter) + "-" + branch(style, counter, "", "*"),
                  lineLayout(homeSize, 1), random, [&] { return body; });
  return code + at(counter, add(std::ssize(bodies)));
}

std::string nested(const std::vector<std::string>& bodies) {
  std::string code = loopAt(counter, at(counter, "[-]") + at(flag, "-"));
  for (const std::string& body : std::views::reverse(bodies)) {
    const std::string ifLast = loopAt(flag, at(flag, "-") + body);
    code = loopAt(counter, at(counter, "-").append(code).append(ifLast));
  }
  return at(flag, "+") + code + at(flag, "[-]");
}

Case chainOfTests(std::uint64_t seed) {
  Random random(seed);
  const int count = random.pick({6, 7, 9, random.between(6, 30)});
  const int stride = random.pick({1, 2, 2, 3, 5}) * random.pick({1, -1});
  const int room = (count * std::abs(stride)) + 4;
  // Now and then the array overlaps the cells at home.
  const int gap = random.oneIn(8) ? random.between(-3, -1) : random.between(0, 2);
  const int first = homeSize + gap + (stride > 0 ? 0 : (count - 1) * -stride);
  const int kind = random.between(0, 3);
  std::vector<std::string> bodies(count);
  for (int index = 0; index < count; ++index)
    bodies[index] = access(kind, first + (index * stride), random);
  if (random.oneIn(4))
    bodies[random.between(0, count - 1)] += at(random.between(value, homeSize + room), "+");

  Case test{"", "", {random.pick({8U, 16U, 32U, 64U}), Eof::Zero}};
  // A scratch cell of the tests is soiled from the second visit on.
  const std::string dirt = random.oneIn(6) ? at(counter + 2, "+") : "";
  const std::string chain = random.oneIn(3) ? nested(bodies) : inSequence(bodies, random);
  test.source = moveBy(4) + at(goesOn, ",") +
                loopAt(goesOn, at(counter, ",") + at(value, ",") + chain + at(value, ".") +
                                   at(counter, ".") + dirt + at(goesOn, ","));
  for (int cell = 0; cell < homeSize + room; ++cell)
    test.source += at(cell, ".");
  if (random.oneIn(4))
    test.dialect.tapeSize = 4 + homeSize + room - random.pick({0, 0, 6});
  for (int visit = 0; visit < 12; ++visit)
    test.input += {'\1', static_cast<char>(random.between(0, count + 1)),
                   static_cast<char>(random.between(0, 9))};
  return test;
}

bool becomesIndex(const Case& test) {
  ir::Program program = parseCase(test);
  return std::ranges::any_of(
      passes::runPipeline(program, passes::pipelineFor(2), {.collectRemarks = true}),
      [](const passes::Remark& remark) { return remark.text.contains("of an index"); });
}

TEST(IndexedChains, KeepMeaningAndFireAtEveryWidth) {
  std::map<unsigned, int> fired;
  forEachSeed(160, [&](auto seed) {
    const Case test = chainOfTests(seed);
    EXPECT_EQ(checkResult(test, {passes::pipelineFor(seed % 5 == 0 ? 1 : 2)}), "")
        << "seed " << seed;
    fired[test.dialect.bits] += becomesIndex(test) ? 1 : 0;
  });
  for (const unsigned bits : {8, 16, 32, 64})
    EXPECT_GE(fired[bits], 5) << bits << "-bit cells";
}

TEST(IndexedChains, ExecutablesAgree) {
  forEachSeed(16, [](auto seed) {
    EXPECT_EQ(checkExecutable(chainOfTests(seed), {}), "") << "seed " << seed;
  });
}

} // namespace
} // namespace bfaot::test
