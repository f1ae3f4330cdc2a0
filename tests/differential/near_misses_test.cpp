// Small loops that are nearly one of the idioms that address memory, each on many tapes. A
// generated program runs once, on a tape that suits it; here the places overlap, the trails are
// empty and the ends of a checked tape are near.
#include "ir/interpreter.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "tests/support/differential.h"
#include "tests/support/generator/scenes.h"
#include "tests/support/generator/sketch.h"
#include "tests/support/process.h"
#include "tests/support/seeds.h"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace bfaot::test {
namespace {

constexpr int tapeCells = 32;
/// Input is bytes, so this is taken off each to give wide cells small negative values.
constexpr int bias = 3;
constexpr int tapesPerLoop = 40;
constexpr int loopsPerExecutable = 30;

std::string moveInto(int from, int to) {
  return at(from, "[-" + at(to - from, "+") + "]");
}

/// Up to `most` small changes near the pointer.
std::string changes(Random& random, int most) {
  std::string code;
  for (int count = random.between(0, most); count > 0; --count) {
    const int offset = random.pick({0, random.between(-3, 3), random.between(-3, 3)});
    code += random.oneIn(4) ? moveInto(offset, offset + random.pick({-2, -1, 1, 2, 3}))
                            : at(offset, random.pick({"+", "+", "-", "-", "[-]", "[-]+", "++"}));
  }
  return code;
}

std::string scanFor(int target, int stride) {
  return add(-target) + "[" + add(target) + moveBy(stride) + add(-target) + "]" + add(target);
}

/// Comes back to where it starts, if the tape allows.
std::string outAndBack(Random& random, int depth) {
  const int stride = random.pick({1, 2, 2, 3, 4}) * random.pick({1, 1, -1});
  const int target = random.pick({0, 0, 0, -1});
  const int start = random.between(-1, 3) * stride + random.pick({0, 0, 1, -1});
  const std::string further = depth > 1 ? outAndBack(random, depth - 1) : "";
  return moveBy(start) + scanFor(target, stride) + changes(random, 2) + further +
         moveBy(-stride * random.pick({0, 1, 1, 1, 2})) + scanFor(target, -stride) +
         moveBy((stride * random.pick({1, 1, 1, 2, 3})) - start);
}

std::string shuttle(Random& random) {
  std::string trip = changes(random, 1) + outAndBack(random, random.pick({1, 1, 1, 2}));
  if (random.oneIn(5))
    trip += outAndBack(random, 1);
  trip += changes(random, 1);
  return "[" + (random.oneIn(2) ? "-" + trip : trip + "-") + "]";
}

/// The trail starts two strides on, and is mostly cleared first, so that the guard can hold.
std::string trail(Random& random) {
  const int stride = random.pick({2, 2, 3, -2});
  const std::string out = moveBy(2 * stride) + scanFor(0, stride);
  const std::string back = moveBy(-stride) + scanFor(0, -stride) + moveBy(-stride);
  std::string code;
  for (int record = random.pick({0, 5, 5, 5}); record > 0; --record)
    code += at(record * stride, "[-]");
  code += "[-" + out + random.pick({"+", "+", "+", "++"}) + back + "]";
  for (int count = random.between(1, 3); count > 0; --count) {
    const int far = random.pick({1, 1, -1, -1, 3, 0, -stride});
    const std::string home = at(random.pick({-1, -1, 0, 1, 3, 2 * stride}), "+");
    const int counter = random.pick({-1, 1});
    const std::string fetch = loopAt(far, at(far, "-") + fmt::format("{}{}{}", back, home, out));
    if (random.oneIn(3))
      code += loopAt(counter, at(counter, "-") + fmt::format("{}{}{}", out, at(far, "+"), back));
    else
      code += fmt::format("{}{}{}", out, random.oneIn(2) ? fetch : changes(random, 1), back);
  }
  return code + out + moveBy(-stride * random.pick({1, 1, 1, 2})) + "[-" + moveBy(-stride) + "]";
}

/// Adds or subtracts the cell at 1 many times. The low cell is at 3, and the high one at 6.
std::string wideSum(Random& random) {
  const std::string sign = random.pick({"+", "-"});
  const std::string carry =
      ">+<[>-]>[-" + at(2, sign) + changes(random, random.oneIn(6) ? 1 : 0) + ">]<<";
  const std::string count = at(1, random.oneIn(2) ? sign + carry : carry + sign);
  const std::string amount =
      random.oneIn(3) ? at(2, add(random.between(1, 9))) : at(1, "[->+<<<+>>]") + moveInto(-1, 1);
  return (random.oneIn(4) ? "" : at(4, "[-]>[-]<")) + "[-" + amount + at(2, "[-" + count + "]") +
         changes(random, random.oneIn(4) ? 1 : 0) + "]";
}

std::string travellingCounter(Random& random) {
  const int stride = random.between(1, 4) * random.pick({1, -1});
  std::vector<std::string> parts = {moveInto(0, stride), changes(random, 2)};
  for (int count = random.between(0, 3); count > 0; --count) {
    const int from = random.between(-3, 4);
    const int to = from + (stride * random.pick({1, 1, -1, -2}));
    parts.push_back((random.oneIn(3) ? at(to, "[-]") : "") + moveInto(from, to));
  }
  if (random.oneIn(2))
    random.shuffle(parts);
  return fmt::format("[{}{}{}{}]", random.pick({"-", "-", "-", "+", "--", "---", ""}),
                     fmt::join(parts, ""), moveBy(stride), random.oneIn(4) ? "-" : "");
}

/// The head is a gap, the steps left, the steps taken and a value.
std::string movingHead(Random& random) {
  const int unit = random.pick({1, 1, 2, -1, -2});
  const auto shift = [&](int from, int to) { return moveInto(from * unit, to * unit); };
  const auto slip = [&] { return random.oneIn(6) ? changes(random, 1) : ""; };
  const std::string out = "[-" + shift(3, -1) + shift(2, 3) + at(unit, "+") + shift(1, 2) +
                          shift(0, 1) + slip() + moveBy(unit) + "]";
  const std::string back = "[-" + at(-unit, "[-]") + shift(0, -1) + shift(1, 0) + shift(-3, 1) +
                           slip() + moveBy(-unit) + "]";
  return out + at(unit * random.between(2, 4), changes(random, 3)) + moveBy(unit) + back;
}

/// The way out leaves its lane blank. The way back seeks a marker there, and may carry a value.
std::string backToMarker(Random& random) {
  const int stride = random.pick({2, 2, 3, -2});
  const int marker = random.pick({1, 1, -1, 2});
  std::string code;
  for (int record = random.pick({0, 6, 6, 6}); record > 0; --record)
    code += at(record * stride, "[-]");
  code += at(-stride * random.between(1, 3), "[-]" + add(marker));
  code += "[-" + moveInto(0, stride) + moveBy(stride) + "]" + changes(random, 2);
  const int carried = random.pick({1, stride});
  const std::string carry = random.oneIn(3) ? "" : moveInto(carried, carried - stride);
  return code + moveBy(-stride * random.between(0, 2)) + add(-marker) + "[" + add(marker) + carry +
         moveBy(-stride) + add(-marker) + "]";
}

/// A counter fills a lane beside its own, with itself or a constant, and a scan goes back there.
std::string fillAndScan(Random& random) {
  const int stride = random.pick({2, 3, -2});
  const std::string fill = random.oneIn(2)
                               ? "[-" + at(1, "+") + at(stride, "+") + "]"
                               : at(1, random.pick({"+", "+", "--", ""})) + moveInto(0, stride);
  return "[" + at(1, random.oneIn(6) ? "" : "[-]") + fill +
         changes(random, random.oneIn(4) ? 1 : 0) + moveBy(stride) + "-]" + changes(random, 1) +
         moveBy(1 - (stride * random.pick({1, 1, 1, 0, 2}))) + scanFor(0, -stride);
}

/// A counter at 0 races one or two others. Each test has its flag and a blank cell to its right.
std::string comparison(Random& random) {
  const auto race = [&](int counter) {
    const std::string event = random.pick<std::string>(
        {at(-counter, "[-]+"), at(-counter - 1, "+"), at(-counter - 1, "[-]+") + "+", "+",
         add(random.between(2, 4)) + at(-counter - 1, "+"), moveInto(-counter - 2, 0)});
    const std::string test = random.oneIn(2) ? ">+<[>-]>[-<" + event + ">>]<<"
                                             : ">+<[>[-]<" + moveInto(0, 2) + "]" + moveInto(2, 0) +
                                                   ">[-<" + event + ">]<";
    const std::string step = random.pick({"-", "-", "-", "+", "---"});
    return at(counter, random.oneIn(2) ? test + step : step + test);
  };
  const std::string trip = race(1) + (random.oneIn(4) ? race(4) : "") +
                           (random.oneIn(2) ? at(-2, "+") : "") +
                           changes(random, random.oneIn(5) ? 1 : 0);
  return (random.oneIn(3) ? "" : at(2, "[-]>[-]<")) + "[" + trip + "-]";
}

std::string shortScans(Random& random) {
  std::string code;
  for (int count = random.between(3, 9); count > 0; --count)
    code += random.pick<std::string>({"<",      ">",
                                      ">",      "+",
                                      "-",      ">+<",
                                      "<+>",    ">>-<<",
                                      "[>]",    "[<]",
                                      "[>>]",   "[>-]",
                                      "[<-]",   "[->]",
                                      "[->+>]", "[-<.>>]",
                                      "+[->+]", "[-]",
                                      "[-]+",   "[.-]",
                                      "[-<+>]", changes(random, 1)});
  return random.oneIn(3) ? "[-" + code + "]" : code;
}

/// A scan out and a way back that may change what it passes, as in a binary counter.
std::string carries(Random& random) {
  const int stride = random.pick({1, 1, 2, -1});
  const std::string back =
      "[" + random.pick<std::string>({"", "-", "-", "+"}) + moveBy(-stride) + "]";
  return "[-" + moveBy(2 * stride) + scanFor(0, stride) + random.pick({"+", "+", "", "."}) +
         changes(random, 1) + moveBy(-stride * random.between(0, 2)) +
         (random.oneIn(3) ? at(random.between(-2, 2), "[.[-]]") : "") + back + moveBy(-stride) +
         "]";
}

/// The counter is at 0, its flags at 1 and 2, and the next block at -1. A block may spoil any.
std::string machine(Random& random) {
  const int blocks = random.between(6, 9);
  const auto block = [&](int label) {
    const int next = random.pick({0, label + 1, label + 1, random.between(1, blocks)});
    return at(-2, add(label) + ".") + (random.oneIn(3) ? changes(random, 2) : "") +
           (random.oneIn(12) ? moveBy(random.between(-3, 3)) : "") + at(-1, add(next));
  };
  std::string trip;
  if (random.oneIn(3)) {
    trip = random.pick({"[[-]>-<]", "[>-<[-]]", "[->[-]<]"});
    for (int label = blocks; label > 0; --label)
      trip = fmt::format("[-{}>[-<{}>]<]", trip, block(label));
    trip = random.pick({">+<", ">[-]+<"}) + trip;
  } else {
    const bool splits = random.oneIn(2);
    for (int label = 1; label <= blocks; ++label)
      trip += random.pick({"-", "-", "-", "-", "-", "--"}) +
              (splits ? ">+<[>-]>[-<" + block(label) + ">>]<<"
                      : ">+<[>[-]<" + moveInto(0, 2) + "]" + moveInto(2, 0) + ">[-<" +
                            block(label) + ">]<");
    trip += random.pick<std::string>({"[-]", "[+]", add(blocks)});
  }
  return "[" + trip + moveInto(-1, 0) + (random.oneIn(8) ? changes(random, 1) : "") + "]";
}

/// Each lane is blank, a trail or noise, and then a few cells are spoiled.
std::string randomTape(Random& random) {
  const int start = random.oneIn(3) ? random.between(0, tapeCells - 1) : tapeCells / 2;
  const auto anyValue = [&] { return random.pick({0, 1, 1, 2, 3, -1, -1, -2}); };
  std::vector<int> cells(tapeCells);
  const int lanes = random.between(1, 4);
  for (int lane = 0; lane < lanes; ++lane) {
    const int kind = random.between(0, 3);
    const int first = random.between(0, tapeCells);
    const int last = std::min(tapeCells, first + random.between(0, 16));
    for (int cell = lane; cell < tapeCells; cell += lanes)
      cells[cell] =
          kind == 0 ? anyValue() : static_cast<int>(kind == 1 && cell >= first && cell < last);
  }
  for (int count = random.between(0, 5); count > 0; --count)
    cells[std::clamp(start + random.between(-6, 6), 0, tapeCells - 1)] = anyValue();
  cells[start] = random.between(0, 5);

  std::string input;
  for (const int value : cells)
    input += static_cast<char>(value + bias);
  return input + static_cast<char>(start);
}

/// Reads the tape and where to start, runs the source, and shows the cells around the pointer.
ir::Program framed(const Case& test) {
  std::string before;
  std::string after;
  for (int cell = 0; cell < tapeCells; ++cell)
    before += fmt::format("read [{0}]\n[{0}] -= {1}\n", cell, bias);
  before += fmt::format("read [{0}]\nlet $0 = [{0}] {{\n[{0}] = 0\nrepeat $0 {{\nmove 1\n}}\n}}\n",
                        tapeCells);
  for (int offset = -tapeCells; offset <= tapeCells; ++offset)
    after += fmt::format("write [{0}] + [{0}] / 251\n", offset);

  ir::Program program = parseCase(test);
  ir::Block body = llvm::cantFail(ir::parseBlock(before, program.machine.width));
  llvm::append_range(body, program.body);
  llvm::append_range(body, llvm::cantFail(ir::parseBlock(after, program.machine.width)));
  program.body = std::move(body);
  return program;
}

void expectSameAsExecutable(const TempFolder& folder, const std::string& tape,
                            const ir::Execution& expected) {
  const ProcessResult result = run({.arguments = {folder.path("p")}, .input = tape});
  const bool faults = expected.ending == ir::Ending::OffTape;
  EXPECT_EQ(result.status, faults ? 3 : 0);
  EXPECT_EQ(result.out, expected.output);
  if (faults) {
    EXPECT_THAT(result.err, testing::HasSubstr(fmt::format(":{}:{}: error", expected.fault.line,
                                                           expected.fault.column)));
  }
}

void expectMeaningKept(std::string (*compose)(Random&), std::string_view pass) {
  std::set<unsigned> widthsRewritten;
  forEachSeed(300, [&](std::uint64_t seed) {
    Random random(seed);
    Case test = {compose(random), "", {random.pick({8U, 8U, 16U, 32U, 64U})}};
    if (random.oneIn(2))
      test.dialect.tapeSize = tapeCells + 1;
    const ir::Program plain = framed(test);
    ir::Program optimized = plain;
    const auto count = [&](const passes::PassReport& report, const ir::Program&) {
      if (report.pass->name == pass && report.rewrites > 0)
        widthsRewritten.insert(test.dialect.bits);
    };
    passes::runPipeline(optimized, passes::pipelineFor(2), {.afterPass = count});
    ASSERT_EQ(llvm::toString(ir::verify(optimized)), "") << "seed " << seed;

    SCOPED_TRACE(fmt::format("seed {}: {} with {}", seed, test.source,
                             fmt::join(test.dialect.flags(), " ")));
    std::optional<TempFolder> folder;
    if (seed % loopsPerExecutable == 0) {
      folder.emplace().write("p.bfir", ir::toString(optimized));
      ASSERT_EQ(folder->bfaot({"--passes=hold-cells", "p.bfir", "-o", "p"}).status, 0);
    }

    for (int round = 0; round < tapesPerLoop && !testing::Test::HasFailure(); ++round) {
      const std::string tape = randomTape(random);
      const ir::Execution expected = ir::interpret(plain, tape, 4000);
      if (expected.ending == ir::Ending::OutOfSteps)
        continue;
      SCOPED_TRACE(fmt::format("input {}", fmt::join(llvm::arrayRefFromStringRef(tape), " ")));
      const ir::Execution actual = ir::interpret(optimized, tape, 1'000'000);
      EXPECT_EQ(actual.ending, expected.ending);
      EXPECT_EQ(actual.output, expected.output);
      EXPECT_EQ(actual.fault, expected.fault);
      if (folder)
        expectSameAsExecutable(*folder, tape, expected);
    }
  });
  EXPECT_THAT(widthsRewritten, testing::ElementsAre(8, 16, 32, 64));
}

TEST(NearMisses, OfShuttlesKeepMeaning) {
  expectMeaningKept(shuttle, "shuttles");
}

TEST(NearMisses, OfTravellingCountersKeepMeaning) {
  expectMeaningKept(travellingCounter, "travelling-counters");
}

TEST(NearMisses, OfMovingHeadsKeepMeaning) {
  expectMeaningKept(movingHead, "round-trips");
}

TEST(NearMisses, OfWalksBackToAMarkerKeepMeaning) {
  expectMeaningKept(backToMarker, "round-trips");
}

TEST(NearMisses, OfScansOverAFillKeepMeaning) {
  expectMeaningKept(fillAndScan, "reuse-scans");
}

TEST(NearMisses, OfComparisonsKeepMeaning) {
  expectMeaningKept(comparison, "piecewise-loops");
}

TEST(NearMisses, OfShortScansKeepMeaning) {
  expectMeaningKept(shortScans, "rejoin");
}

TEST(NearMisses, OfCarriesKeepMeaning) {
  expectMeaningKept(carries, "tabulate");
}

TEST(NearMisses, OfTrailsKeepMeaning) {
  expectMeaningKept(trail, "trails");
}

TEST(NearMisses, OfSumsInTwoCellsKeepMeaning) {
  expectMeaningKept(wideSum, "skip-ahead");
}

TEST(NearMisses, OfMainLoopsKeepMeaning) {
  expectMeaningKept(machine, "direct-jumps");
}

TEST(NearMisses, OfMachinesKeepMeaning) {
  expectMeaningKept(machine, "dispatch");
}

} // namespace
} // namespace bfaot::test
