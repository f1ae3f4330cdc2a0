// Random visits to runs of cells that are long enough for the runtime to remember, as real
// executables. Between scans the runs grow, shrink, and get holes in every way that code can store.
#include "compiler/backend/run_watch.h"
#include "tests/support/differential.h"
#include "tests/support/executables.h"
#include "tests/support/generator/sketch.h"
#include "tests/support/targets.h"

#include <gtest/gtest.h>

namespace bfaot::test {
namespace {

/// The pointer rests on the zero before the run. Cell 1 of each record is data, and 2 is scratch.
class Visits {
public:
  Visits(Random& random, int stride)
      : random(random), stride(stride), on(moveBy(stride)), back(moveBy(-stride)),
        out(on + "[" + on + "]"), home(back + "[" + back + "]") {}

  /// Reads the markers.
  std::string layRun() const { return on + ",[" + on + ",]" + home; }
  /// Shows where the run ends, by a count that is kept there.
  std::string look() const { return out + at(1, "+.") + home; }
  /// Closes the first hole, or else lengthens the run.
  std::string push() const { return out + "+" + out + home; }

  std::string change() {
    const int record = random.pick({2, 9, 12, 30, 60});
    const std::string clear = random.pick<std::string>({"[-]", ",", "-"});
    switch (random.between(0, 7)) {
    case 0:
      return out + repeated(back + "[-]", random.between(1, 12)) + home;
    case 1:
      return at(record * stride, clear);
    case 2:
      return out + at(-record * stride, clear) + repeated(back, record) + home;
    case 3: // By an index, whose counter travels in the scratch lane.
      return on + at(2, ",[-[-" + at(stride, "+") + "]" + on + "]" + at(-2, clear)) + home;
    case 4: // A sweep that ends some markers, and a scan that does.
      return on + "[" + at(1, "+") + "-" + on + "]" + back + "[+" + back + "]";
    case 5:
      return on + "[-" + on + "]" + back + "[+" + back + "]";
    case 6: // Only on some trips.
      return at(2, ",[[-]" + at((record * stride) - 2, clear) + "]");
    default:
      return at(2, ",[-" + at((record * stride) - 2, "-") + "]");
    }
  }

private:
  static std::string repeated(const std::string& code, int times) {
    return times == 0 ? "" : code + repeated(code, times - 1);
  }

  Random& random;
  int stride;
  std::string on, back, out, home;
};

Case visitsToRuns(std::uint64_t seed) {
  Random random(seed);
  const unsigned bits = random.pick({8U, 8U, 16U, 32U, 64U});
  // A scan over wider records than these is not handed to the runtime.
  const int stride = (bits == 64 ? 3 : random.pick({3, 3, 4, 7})) * random.pick({1, -1});
  Visits visits(random, stride);
  // Far enough from the ends for a program that has lost its way home.
  Case test{
      moveBy(8000) + visits.layRun() + moveBy(-stride) + ",[[-]" + moveBy(stride), "", {bits}};
  test.dialect.eof = Eof::Zero;
  for (int count = 0; count < 3; ++count)
    test.source += visits.look() + visits.change() + visits.look() + visits.push();
  test.source += moveBy(-stride) + ",]";

  for (int record = random.between(1500, 2500) * 8 / static_cast<int>(bits) / std::abs(stride);
       record > -70; --record)
    test.input += static_cast<char>(random.oneIn(200) ? 1 : random.between(2, 4));
  test.input += '\0';
  for (int read = 0; read < 40; ++read)
    test.input += static_cast<char>(random.oneIn(30) ? 0 : random.pick({1, 2, 3, 20, 50}));
  return test;
}

using RememberedRuns = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, RememberedRuns, testing::ValuesIn(allTargets()), targetTestName);

TEST_P(RememberedRuns, AgreeWithTheReference) {
  const std::uint64_t seeds = GetParam().starts_with("x86_64-linux") ? 60 : 6;
  std::uint64_t remembering = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Case test = visitsToRuns(seed);
    Build build = buildFor(GetParam());
    build.flags.emplace_back(seed % 4 == 0 ? "-O1" : "-O2");
    EXPECT_EQ(checkExecutable(test, build), "") << "seed " << seed;

    ir::Program program = parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(1), {});
    remembering += backend::gainsByRememberingRuns(program) ? 1 : 0;
  }
  EXPECT_EQ(remembering, seeds);
}

} // namespace
} // namespace bfaot::test
