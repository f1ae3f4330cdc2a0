// Executables made from IR that walks and jumps, held against the interpreter.
//
// Each program has one arm for each piece of code under test. For every trial it reads the arm's
// number and two arguments, so nothing is known at compile time.
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "tests/support/generator/random.h"
#include "tests/support/process.h"
#include "tests/support/targets.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>

namespace bfaot::test {
namespace {

constexpr int widestStride = 9;
/// Around every number of records that one or two blocks of vectors hold.
constexpr std::array counts = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,
                               12, 13, 15, 16, 17, 24, 25, 31, 32, 33, 64, 65};

std::vector<int> allStrides() {
  std::vector<int> strides;
  for (int size = 1; size <= widestStride; ++size)
    strides.insert(strides.end(), {size, -size});
  return strides;
}

class Trials {
public:
  explicit Trials(std::string machine) : machine(std::move(machine)) {}

  /// The code starts at the place &0, with its arguments in $1 and $2.
  void addArm(const std::string& code) {
    arms += fmt::format("}} arm {} {{\n{}jump 255\n", ++armCount, code);
  }
  /// Runs the arm that was added last.
  void addTrial(int first, int second = 0) {
    input += {static_cast<char>(armCount), static_cast<char>(first), static_cast<char>(second)};
  }

  std::string text() const {
    return fmt::format(R"(bfir 2
machine {}, eof zero
read [0]
while [0] {{
  read [1]
  read [2]
  place &0 = [0] {{
    let $0 = [0], $1 = [1], $2 = [2] {{
      {}
      dispatch {{
        jump $0
      {}
      }}
      {}
      goto [0] = &0
    }}
  }}
  read [0]
}}
)",
                       machine, before, arms, after);
  }

  std::string before;
  std::string after;
  std::string input;

private:
  std::string machine;
  std::string arms;
  int armCount = 0;
};

Trials trialsAt(unsigned bits) {
  return Trials(fmt::format("cell-bits {}", bits));
}

/// Never zero. The negative ones use all of a cell.
std::string noise(int cells) {
  Random random(1);
  std::string values;
  for (int cell = 0; cell < cells; ++cell)
    values += fmt::format(" {}", random.between(1, 127) * random.pick({1, -1}));
  return values;
}

/// The trials work around cell 700, and afterwards show the cells from 50 to 1350.
Trials repeats(unsigned bits) {
  Trials trials = trialsAt(bits);
  trials.before = fmt::format("data [50] ={}\nmove 700", noise(1300));
  trials.after = "[0] += 77\ngoto [-50] = &0\nrepeat 130 {\nrepeat 10 {\n"
                 "write [0] + [0] / 251\nmove 1\n}\n}";
  for (const int stride : allStrides()) {
    const int last = stride > 0 ? stride - 1 : stride + 1;
    // A jump, a fill, a block move, sums in two fields, and trips that depend on one another.
    for (const std::string& trip :
         {std::string(), std::string("[0] = $2\n"), fmt::format("[0] = [{}]\n", 2 * stride),
          last == 0 ? fmt::format("[1] += 3 * [{}] - $2\n", 1 + stride)
                    : fmt::format("[0] += 3 * [{0}] - $2, [{0}] = [{1}] + 1\n", last, stride),
          fmt::format("[0] += [{}]\n", -stride)}) {
      trials.addArm(fmt::format("repeat $1 {{\n{}move {}\n}}\n", trip, stride));
      for (const int count : counts)
        trials.addTrial(count, 200);
    }
  }
  return trials;
}

/// All is noise but the surveyed cells of the first $2 records. The next has one bit set, the top.
Trials surveys(unsigned bits) {
  Trials trials = trialsAt(bits);
  trials.before = fmt::format("data [50] ={}\nmove 700", noise(1300));
  for (const int stride : allStrides()) {
    for (const auto& [twoCells, dirty] : {std::pair(false, -1), {true, -1}, {true, 2}}) {
      trials.addArm(fmt::format(R"(place &1 = [0] {{
  repeat $2 + 1 {{
    [-1] = 0{0}
    move {1}
  }}
  [{2}] = {3}
  goto [0] = &1
}}
survey $3 = blank [-1] {4} by {1} limit $1 {{
  write $3
}}
)",
                                twoCells ? ", [2] = 0" : "", stride, dirty - stride,
                                std::uint64_t{1} << (bits - 1), twoCells ? "[2]" : ""));
      for (const int limit : counts)
        for (const int blank : {0, limit / 2, std::max(limit - 1, 0), limit, limit + 1})
          trials.addTrial(limit, blank);
    }
  }
  return trials;
}

/// The surveys start on both sides of each end of a tape of 100 cells.
Trials surveysToTheEdge(unsigned bits) {
  Trials trials(fmt::format("cell-bits {}, tape-size 100", bits));
  trials.before = "[0] = 0, [1] = 0, [2] = 0\nrepeat $2 {\nmove 1\n}";
  for (const int stride : allStrides()) {
    trials.addArm(fmt::format("survey $3 = blank {} inside [-1] [2] by {} limit $1 {{\n"
                              "write $3\n}}\n",
                              stride % 3 == 0 ? "" : "[0]", stride));
    for (const int start : {0, 1, 2, 9, 10, 50, 88, 89, 96, 97, 98, 99})
      for (const int limit : {0, 1, 5, 255})
        trials.addTrial(limit, start);
  }
  return trials;
}

/// The scans start at cell $2 of a tape of 100 cells, and cell $1 holds the only marker.
Trials boundedScans(unsigned bits) {
  Trials trials(fmt::format("cell-bits {}, tape-size 100", bits));
  trials.before = "[0] = 0, [1] = 0, [2] = 0\nrepeat $1 {\nmove 1\n}\n[0] = -1\ngoto [0] = &0\n"
                  "repeat $2 {\nmove 1\n}";
  trials.after = "[0] += inside([0])\nwrite inside([-1]) + 2 * inside([1])\ngoto [10] = &0\n"
                 "repeat 120 {\nwrite [0]\n[0] = 0\nmove 1\n}";
  for (const int stride : allStrides())
    for (const char* hint : {"", "probes 1", "probes 18"}) {
      trials.addArm(fmt::format("scan [0] by {} until -1 bounded {}\n", stride, hint));
      for (const int start : {0, 1, 50, 98, 99})
        for (const int marker : {0, 2, 50, 98, 99})
          trials.addTrial(marker, start);
    }
  return trials;
}

/// Records a page apart compete for one set of the cache, so walks over them get code of their own.
Trials pagedWalks(unsigned bits) {
  Trials trials = trialsAt(bits);
  trials.before = "move 8";
  trials.after = "[1] += 1\ngoto [-8] = &0\nrepeat 12 {\nwrite [0]\nwrite [1]\nmove 4096\n}";
  for (const char* walk : {"repeat $1 {\n[0] += $2\nmove 4096\n}\n", "scan [0] by 4096 mark 1\n",
                           "while [0] hold [0] {\n[0] += [4096], [1] += [0]\nmove 4096\n}\n"}) {
    trials.addArm(walk);
    for (const int count : {0, 1, 2, 7})
      trials.addTrial(count, 3);
  }
  return trials;
}

/// A dispatch within an arm, whose jumps are computed, go back, leave loops and move the pointer.
Trials jumps(unsigned bits) {
  Trials trials = trialsAt(bits);
  trials.before = "data [8] = 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0\nmove 10";
  trials.after = "write [-1]\nwrite [0]\nwrite [1]";
  trials.addArm(R"([0] = $2
dispatch {
  jump $1 * $1 * $1 * $1 * $1 + 1
} arm 1 {
  while [0] hold [0] [1] {
    [0] -= 1, [1] += 3
    if [0] == 2 {
      move 1
      jump 3
    }
  }
  print "a"
} arm 2 {
  if [1] < 7 {
    [1] += 1
    jump 1 + [1] % 3
  } else {
    jump 4
  }
  print "never"
} arm 3 {
  write [0]
  if [0] % 2 {
    [0] -= 1
    jump 2
  }
}
)");
  // The fifth powers of 4 and 128 are zero in a narrow cell, and far past the last arm in others.
  for (const int root : {0, 1, 2, 4, 128})
    for (int start = 0; start < 8; ++start)
      trials.addTrial(root, start);
  return trials;
}

void expectAsInterpreted(const Trials& trials, const std::string& target,
                         std::initializer_list<const char*> levels) {
  const std::string text = trials.text();
  const ir::Execution expected =
      ir::interpret(llvm::ExitOnError()(ir::parseProgram(text)), trials.input, 1'000'000'000);
  ASSERT_EQ(expected.ending, ir::Ending::Finished);
  ASSERT_FALSE(expected.output.empty());

  const TempFolder folder;
  folder.write("p.bfir", text);
  for (const char* level : levels) {
    const ProcessResult compiled = folder.bfaot({level, "--target=" + target, "p.bfir", "-o", "p"});
    ASSERT_EQ(compiled.status, 0) << compiled.err;
    const ProcessResult result =
        run({.arguments = commandFor(target, folder.path("p")), .input = trials.input});
    ASSERT_EQ(result.status, 0) << level << ": " << result.err;
    EXPECT_TRUE(result.out == expected.output)
        << level << ": the output differs from byte "
        << std::ranges::mismatch(result.out, expected.output).in1 - result.out.begin();
  }
}

using Walks = testing::TestWithParam<unsigned>;
INSTANTIATE_TEST_SUITE_P(, Walks, testing::Values(8U, 16U, 32U, 64U),
                         testing::PrintToStringParamName());

TEST_P(Walks, RepeatsAgreeWithTheInterpreter) {
  expectAsInterpreted(repeats(GetParam()), hostTarget(), {"-O0", "-O2"});
}

TEST_P(Walks, SurveysAgreeWithTheInterpreter) {
  expectAsInterpreted(surveys(GetParam()), hostTarget(), {"-O0", "-O2"});
}

TEST_P(Walks, SurveysStopAtTheEndsOfTheTape) {
  expectAsInterpreted(surveysToTheEdge(GetParam()), hostTarget(), {"-O0", "-O2"});
}

TEST_P(Walks, BoundedScansStopAtTheEndsOfTheTape) {
  expectAsInterpreted(boundedScans(GetParam()), hostTarget(), {"-O0", "-O2"});
}

TEST_P(Walks, PagedWalksAgreeWithTheInterpreter) {
  expectAsInterpreted(pagedWalks(GetParam()), hostTarget(), {"-O2"});
}

TEST_P(Walks, JumpsAgreeWithTheInterpreter) {
  expectAsInterpreted(jumps(GetParam()), hostTarget(), {"-O0", "-O2"});
}

using WalksOnTarget = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, WalksOnTarget, testing::ValuesIn(otherTargets()), targetTestName);

TEST_P(WalksOnTarget, AgreeWithTheInterpreter) {
  expectAsInterpreted(repeats(8), GetParam(), {"-O2"});
  expectAsInterpreted(surveys(16), GetParam(), {"-O2"});
  expectAsInterpreted(surveysToTheEdge(8), GetParam(), {"-O2"});
  expectAsInterpreted(boundedScans(32), GetParam(), {"-O2"});
  expectAsInterpreted(jumps(64), GetParam(), {"-O2"});
}

using IndexedJump = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, IndexedJump, testing::ValuesIn(allTargets()), targetTestName);

TEST_P(IndexedJump, FarOffTheTapeFaults) {
  const TempFolder folder;
  for (const char* stride : {"1000", "-1000"}) {
    folder.write("p.bfir", fmt::format("bfir 2\nmachine cell-bits 32, eof minus-one\nread [0]\n"
                                       "repeat [0] {{\nmove {}\n}}\nprint \"arrived\"\n",
                                       stride));
    ASSERT_EQ(folder.bfaot({"--target=" + GetParam(), "p.bfir", "-o", "p"}).status, 0);
    const ProcessResult result = run({.arguments = commandFor(GetParam(), folder.path("p"))});
    EXPECT_EQ(result.status, 3) << stride;
    EXPECT_EQ(result.out, "") << stride;
  }
}

} // namespace
} // namespace bfaot::test
