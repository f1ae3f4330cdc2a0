// Each pass's real output is accepted, and the same with a planted mistake is refuted.
#include "ir/build.h"
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "tests/prove/proving.h"
#include "tests/support/generator/random.h"

namespace bfaot::prove {
namespace {

struct Plant {
  std::string_view pass;
  std::string code;
  /// Part of what the pass makes of it, and what takes its place.
  std::string right;
  std::string wrong;
  /// The checker can show the mistake, but not that the real output is right.
  bool staysUndecided = false;
};

constexpr const char* ladder =
    "if [0] {;[0] -= 1, [1] += 1;if [0] {;[0] -= 1, [1] += 1;if [0] {;write [0];};};}";
constexpr const char* sweep = "while [0] {;[1] += 1;move 2;}";

std::string chainOfTests() {
  std::string chain;
  for (int link = 1; link <= 6; ++link)
    chain += fmt::format(
        "[1] = [0] == {0};if [1] {{;write [2] * [3] + [6] * [7] + [4] / [5] + {0};}};", link);
  return chain;
}

std::string mainLoop() {
  std::string blocks;
  for (int block = 5; block > 0; --block)
    blocks +=
        fmt::format("[1] = [0] == {0};if [1] {{;write {0};[0] = {1};}};", block, (block + 1) % 6);
  return "[0] = min([0], 5);while [0] {;" + blocks + "}";
}

const std::vector<Plant>& plants() {
  static const std::vector<Plant> all = {
      {"fold-runs", "[0] += 1;[0] += 1", "+= 2", "+= 1"},
      {"offsets", "move 1;[0] += 1;move -1", "[1] += 1", "[2] += 1"},
      {"checks", "check [1];check [2];check [1];repeat [0] {;move 20;};check [3]", "check [3]", ""},
      // Places that overlap: the second store must see the first.
      {"combine", "[0] += [1];[1] += [0]", "[0] + 2 * [1]", "[0] + [1]"},
      // A wrong inverse, which is right for all even counters.
      {"multiply-loops", "while [0] {;[0] -= 3, [1] += 1;}", "-= 85", "+= 43"},
      {"scan-loops", "while [0] {;[0] -= 1;move 1;[0] += 1;}", "[0] = 0", ""},
      // A value that holds on the first trip only.
      {"known-values", "[1] = 1, [2] = 1;while [0] {;write [1] + [2];[0] -= 1, [1] += 1;}",
       "write [1] + 1", "write 2"},
      {"dead-stores", "[1] += 5;[2] += 7;[2] = 0", "[1] += 5", ""},
      // A scratch cell that one arm does not restore.
      {"invariants",
       "[0] = 3, [1] = 0, [2] = 0;while [0] {;write [1] + [2];[0] -= 1, [1] += 1, [2] += [0];"
       "[1] -= 1;}",
       "write [2]", "write 0"},
      {"inline", "call 0;write [1];routines {;[1] += 3;}", "[1] += 3\nwrite", "[1] += 2\nwrite"},
      {"flatten-ifs", "if [0] {;[1] += 1;}", "[0] != 0", "[0]"},
      {"merge-output", "write 65;[0] += 1;write 66", "AB", "BA"},
      {"evaluate", "[0] = 3;while [0] {;[0] -= 1, [1] += 2;};read [0];write [1]", "= 6", "= 4"},
      {"polynomial-loops", "while [0] {;[0] -= 1, [1] += [0];}", " + [0] / 2", ""},
      // A dropped guard: the loop never ends from an odd counter.
      {"even-steps", "while [0] {;[0] -= 2, [1] += 1;}", "1 - ([0] % 2)", "1"},
      {"rejoin",
       "[1] += 1;while [0] {;[1] -= 1;move 1;};move 1;while [0] {;write [2];[0] -= 1;move 1;}",
       "([1] == 0) * ([2] == 0)", "[1] == 0"},
      // A bound that is off by one.
      {"skip-ahead", "while [0] {;[0] -= 1;if [1] {;[1] -= 1;} else {;[2] += 1;};}",
       "min([0], [1]), [1] -= min([0], [1])", "min([0], [1] + 1), [1] -= min([0], [1] + 1)"},
      {"reuse-scans", std::string(sweep) + ";move -2;scan [0] by -2", "goto [2]", "goto [4]"},
      {"dispatch", chainOfTests(), "min(6, [0] - 1) + 1", "min(6, [0] - 1) + 2"},
      {"ladders", ladder, "[1] += min(2", "[1] += min(3"},
      {"vector-sweeps", "while [0] {;[-1] += [0], [0] = 0;move 1;}", "[-1] = 0", ""},
      {"hold-cells", "while [0] {;[1] = 0, [3] += [1];move 2;}", "[3] += [1]", "[3] = [1]"},
      {"plan-scans", "while [0] {;scan [0] by 1;[1] += 1;}", "by 1", "by 2"},
      {"shuttles",
       "while [0] {;[0] -= 1;move 4;scan [0] by 2;[1] += 1;move -2;scan [0] by -2;move -2;}",
       "$0 + $2", "$0"},
      {"travelling-counters", "while [0] {;[0] = 0, [2] += [0] - 1;move 2;}", "$1 - $0", "$1"},
      {"periodic-loops", "while [0] {;[0] -= 1, [1] = 1 - [1], [2] += [1];}", "[2] += [0] / 2",
       "[2] += [0]"},
      {"round-trips",
       "while [0] {;[0] = [3], [1] = [0] - 1, [2] = [1] + 1, [3] = [2];move 1;};[2] = [3], [3] = "
       "[2];"
       "while [1] {;[-1] = [0], [0] = [1] - 1, [1] = [2], [2] = [-1];move -1;}",
       "repeat $1", "repeat $1 + 1"},
      // A comparison that is wrong for equal numbers.
      {"piecewise-loops", "while [0] {;[0] -= 1;if [1] {;[1] -= 1;} else {;[0] = 0, [2] += 1;};}",
       "[2] += [1] < [0]", "[2] += [1] <= [0]"},
      {"tabulate", "while [0] {;[0] -= 1, [1] += 1 - 10 * ([1] == 9), [2] += [1] == 9;}", "% 10",
       "% 9", true},
      {"trails",
       "while [0] {;[0] -= 1;move 4;scan [0] by 2;[0] += 1;scan [0] by -2;move -2;};move 4;"
       "scan [0] by 2;[1] += 1;move -2;scan [0] by -2 mark -1",
       "[1] += 1\n        goto", "[1] += 2\n        goto", true},
      // A cell that is carried off and also stays.
      {"carrying-scans", "read [10];read [12];while [8] {;[9] = 0, [11] += [9];move 2;}", "[9] = 0",
       ""},
      {"direct-jumps", mainLoop(), "jump 8", "jump 6"},
      {"static-layout",
       "[2] = 1, [3] = 1, [4] = 1, [5] = 1, [6] = 1, [1] = 0, [7] = 0;while [0] {;[0] -= 1;move 2;"
       "while [0] {;write [-4] + 7;move 1;};move -1;scan [0] by -1;move -1;}",
       "[-2] + 7", "[-2] + 8"},
      {"trust-surveys", "while [0] {;[0] -= 1, [1] += 1;}", "[1] += 1", "[1] += 2"},
      {"heat", "while [0] {;[0] -= 1, [1] += 1;}", "[1] += 1", "[1] += 2"},
  };
  return all;
}

ir::Program programFor(const Plant& plant) {
  return programOf(
      plant.pass == "evaluate" ? plant.code : onAnyTape(plant.code),
      {.width = {8}, .tapeSize = plant.pass == "checks" ? std::optional(20) : std::nullopt});
}

/// Runs the program's statements from the first one that is no read, on the tape.
ir::Execution runOn(const Counterexample& tape, ir::Program program) {
  if (tape.basis == Counterexample::Basis::Program)
    return ir::interpret(program, tape.input, 1'000'000);
  const auto start = std::ranges::find_if_not(program.body, &ir::Stmt::is<ir::Read>);
  ir::Block body = {{ir::Move{tape.pointer}}};
  for (const auto& [offset, value] : tape.cells)
    body.push_back(ir::storeStmt(offset, ir::constant(program.machine.width, value), {}));
  const auto end = std::ranges::find_if(program.body, &ir::Stmt::is<ir::Routines>);
  body.insert(body.end(), start, end);
  // This cell shows where the pointer ends.
  body.insert(body.begin() + 1, ir::storeStmt(30, ir::constant(program.machine.width, 99), {}));
  // Some loops move, and leave the cells that they changed behind.
  for (ir::Offset offset = -40; offset <= 40; ++offset)
    body.push_back({ir::Write{ir::cell(program.machine.width, offset)}});
  body.insert(body.end(), end, program.body.end());
  program.body = std::move(body);
  return ir::interpret(program, tape.input, 1'000'000);
}

class Planted : public testing::TestWithParam<std::size_t> {};

TEST_P(Planted, MistakeIsRefuted) {
  const std::string_view pass = passes::allPasses()[GetParam()].name;
  const auto plant = std::ranges::find(plants(), pass, &Plant::pass);
  ASSERT_NE(plant, plants().end()) << "each pass needs a row in the table";
  const ir::Program before = programFor(*plant);
  const ir::Machine& machine = before.machine;
  ir::Program right = before;
  runPass(pass, right);
  const Score score = checked(pass, before, right)->total();
  EXPECT_EQ(score.refuted, 0);
  EXPECT_EQ(score.undecided, plant->staysUndecided ? 1 : 0);

  std::string text = ir::toString(right.body, machine.width);
  const std::string& part = plant->right;
  ASSERT_NE(text.rfind(part), std::string::npos) << text;
  const ir::Program wrong =
      programOf(text.replace(text.rfind(part), part.size(), plant->wrong), machine);
  const std::unique_ptr<Prover> prover = checked(pass, before, wrong);
  ASSERT_EQ(prover->total().refuted, 1) << text;

  const Finding& finding = *std::ranges::find_if(
      prover->findings, [](const Finding& each) { return each.counterexample.has_value(); });
  EXPECT_EQ(finding.pass, pass);
  const ir::Execution expected = runOn(*finding.counterexample, before);
  const ir::Execution actual = runOn(*finding.counterexample, wrong);
  EXPECT_TRUE(expected.output != actual.output || expected.ending != actual.ending)
      << finding.counterexample->difference;
}

/// Small values and many zeros, which is what loops tell apart.
std::string randomTape(test::Random& random) {
  std::string tape;
  for (const int zeros = random.between(2, 5); tape.size() < 12;)
    tape += static_cast<char>(random.oneIn(zeros) ? 0 : random.pick({1, 1, 1, 2, 2, 3, 5, 255}));
  return tape;
}

TEST_P(Planted, NoWrongNumberThatShowsIsProved) {
  const std::string_view pass = passes::allPasses()[GetParam()].name;
  const auto plant = std::ranges::find(plants(), pass, &Plant::pass);
  ASSERT_NE(plant, plants().end());
  const ir::Program before = programFor(*plant);
  ir::Program right = before;
  runPass(pass, right);
  const std::string text = ir::toString(right.body, before.machine.width);
  const std::size_t lastRead = pass == "evaluate" ? 0 : text.find("read [9]");
  std::size_t rejected = 0;
  for (std::size_t at = lastRead; at < std::min(text.size(), text.rfind("write [-1]")); ++at) {
    if (text[at] < '0' || text[at] > '8')
      continue;
    std::string changed = text;
    ++changed[at];
    const std::optional<ir::Program> after =
        llvm::expectedToOptional(parseStatements(changed, before.machine));
    if (!after || checked(pass, before, *after, {smallBudget, evalSteps, 0})->total().undecided) {
      rejected += after ? 1 : 0;
      continue;
    }
    test::Random random(at);
    for (int round = 0; round < 100; ++round) {
      const std::string tape = randomTape(random);
      const ir::Execution expected = ir::interpret(before, tape, 20'000);
      if (expected.ending != ir::Ending::OutOfSteps) {
        ASSERT_EQ(ir::interpret(*after, tape, 200'000).output, expected.output) << changed;
      }
    }
  }
  EXPECT_GT(rejected, 0);
}

INSTANTIATE_TEST_SUITE_P(, Planted, testing::Range<std::size_t>(0, passes::allPasses().size()),
                         [](const auto& row) {
                           std::string name(passes::allPasses()[row.param].name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

/// A rewrite that rests on one rule of the checker. It is right with the first text in place of
/// each `#`, and wrong with the second.
struct Rule {
  std::string name;
  std::string before;
  std::string after;
  std::string right;
  std::string wrong;

  friend std::ostream& operator<<(std::ostream& out, const Rule& rule) { return out << rule.name; }
};

/// But for one cell.
Rule onBlankTape(Rule rule) {
  rule.before = "read [0];" + rule.before;
  rule.after = "read [0];" + rule.after;
  return rule;
}

Rule onEveryTape(Rule rule) {
  rule.before = onAnyTape(rule.before);
  rule.after = onAnyTape(rule.after);
  return rule;
}

/// The code has `@@` where the two differ.
Rule replacing(std::string name, const std::string& code, const char* old, const char* replacement,
               std::string right, std::string wrong) {
  const auto with = [&](const char* text) {
    return std::string(code).replace(code.find("@@"), 2, text);
  };
  return {std::move(name), with(old), with(replacement), std::move(right), std::move(wrong)};
}

std::vector<Rule> rules() {
  const std::string trip = "[0] -= 1 @2:1;move 3 @3:1;scan [0] by 2 @4:1;[#] = 0 @5:1;"
                           "move -2 @6:1;scan [0] by -2 @7:1;move -1 @8:1;";
  const std::string out = "while [0] {;[0] = 0, [1] = [0] - 1, [2] = [1] + 1;move 1;};";
  const std::string far = out + "[-40] = 7, [2] = 0, [3] = 0;move 1;"
                                "while [0] {;[-2] += [-1], [-1] = [0] - 1, [0] = 0;move -1;}";
  const std::string marks = "while [0] { @1:1;[0] = 1, [2] += [0] - 1;move 2;};[1] += 4 @2:1;"
                            "move -2 @3:1;";
  const std::string back = "while [0] { @4:1;[0] -= 1;move -2;}";
  const std::string survey = "survey $0 = blank [3] by 2 limit [0] @@ {;write $0;}";
  return {
      onEveryTape(replacing("NameOfAName", "let $1 = [0] {;let $0 = $1 + # {;write @@;};}", "$0",
                            "$1", "0", "1")),
      onEveryTape(replacing("HiddenName",
                            "let $1 = [0] {;let $0 = $1 {;let $# = [1] {;write @@;};};}", "$0",
                            "$1", "2", "1")),
      onEveryTape(replacing("NameTakenBack",
                            "let $1 = [1] {;let $0 = [0] {;let $1 = [0] {;write #;};write @@;};}",
                            "$0", "$#", "0", "1")),
      onEveryTape(replacing("NameOfACell", "let $0 = [0] + 1 {;#;let $1 = [0] {;write @@;};}", "$0",
                            "$1 + 1", "", "[0] += 1")),
      onEveryTape(replacing("NameOfACellAfterAMove", "let $0 = [0] {;#;let $1 = [0] {;write @@;};}",
                            "$0", "$1", "", "scan [1] by 1")),
      onBlankTape(replacing("RestoredScratchCell",
                            "place &0 = [0] {;repeat [0] {;move 2;};[1] = 7;write [1];[1] = #;"
                            "goto [0] = &0;};write @@",
                            "[3]", "0", "0", "1")),
      onBlankTape(replacing("StoreBeforeAFork",
                            "place &0 = [0] {;repeat [0] {;move 2;};[#] = 7;if [0] {;move 2;};"
                            "goto [0] = &0;};write @@",
                            "[3]", "0", "2", "1")),
      onBlankTape(replacing("HiddenPlace",
                            "[1] = 5;place &0 = [0] {;scan [0] by 2;place &# = [0] {;goto [0] = &0;"
                            "write @@;};}",
                            "[1]", "5", "1", "0")),
      onEveryTape({"RunThatOutlastsATrip", "[1] = 0;while [0] { @1:1;" + trip + "}",
                   "[1] = 0;if [0] { @1:1;[0] -= 1 @2:1;move 3 @3:1;place &0 = [0] { @4:1;"
                   "scan [0] by 2 @4:1;place &1 = [0] { @5:1;[#] = 0 @5:1;move -2 @6:1;"
                   "goto [2] = &0 @7:1;move -1 @8:1;while [0] { @1:1;[0] -= 1 @2:1;move 3 @3:1;"
                   "goto [0] = &1 @4:1;[#] = 0 @5:1;move -2 @6:1;goto [2] = &0 @7:1;"
                   "move -1 @8:1;};};};}",
                   "1", "-2"}),
      onEveryTape(replacing("JumpBack",
                            "[1] = 0, [2] = 0;dispatch {;} arm 1 {;write @@;[1] = [2], [2] = #;"
                            "[0] -= 1;if [0] {;jump 1;};}",
                            "[1]", "0", "0", "1")),
      onEveryTape(replacing("JumpToAnyArm",
                            "[1] = 0;dispatch {;} arm 1 {;write @@;} arm 2 {;[1] = #;[0] -= 1;"
                            "jump ([0] != 0) + 3 * ([0] == 0);}",
                            "[1]", "0", "0", "1")),
      onEveryTape(replacing("SettledTest", "[0] = #;@@",
                            "if [0] == 0 {;while [1] {;write [0] + [1];[1] -= 1;};}",
                            "while [1] {;write [1];[1] -= 1;}", "0", "1")),
      onEveryTape(replacing("DeadInAnotherLane",
                            "@@;place &0 = [0] {;scan [0] by 2;write [#];goto [0] = &0;};[3] = 0",
                            "[3] = 9", "", "2", "1")),
      onEveryTape({"GuardThatBoundsTheTrips", far,
                   "if ([1] == 0) * ([0] < #) guarded {;let $1 = [0] {;"
                   "survey $0 = blank [2] by 1 limit $1 {;if $0 - $1 == 0 guarded {;"
                   "place &0 = [0] {;[0] = 0, [1] = 0;repeat $1 {;move 1;};"
                   "[-40] = 7, [0] = 0, [1] = 0, [2] = 0, [3] = 0;goto [-1] = &0;};"
                   "} else {;" +
                       far + ";};};};} else {;" + far + ";}",
                   "41", "42"}),
      onEveryTape({"LoopStraightAfterItself", marks + back,
                   "let $1 = [0] { @1:1;survey $0 = blank [2] by 2 limit $1 {;"
                   "if $0 - $1 == 0 guarded {;place &0 = [0] {;[0] = 0;repeat $1 {;move 2;};"
                   "[1] += 4;goto [2] = &0;};} else {;" +
                       marks + back + ";#;};};};" + back,
                   "", "move 2"}),
      onBlankTape(replacing("TrustedSurvey", "read [#];" + survey, "", "trusted", "4", "5")),
      onBlankTape(replacing("TrustedAfterAnExpect", "read [5];expect [#] == 0;" + survey, "",
                            "trusted", "5", "4")),
      onBlankTape(replacing("TrustedOnALaterTrip",
                            "read [2];while [2] {;[2] -= 1;" + survey + ";[#] = 1;}", "", "trusted",
                            "4", "5")),
      onBlankTape(replacing("ExpectThatALaterPassChanges",
                            "read [5];expect @@;survey $0 = blank [3] by 2 limit [0] trusted {;"
                            "write $0;}",
                            "[5] == 0", "[5] == 0 ? [1] == 0 : #", "0", "1")),
  };
}

class PlantedForRule : public testing::TestWithParam<Rule> {};

TEST_P(PlantedForRule, RightIsProvedAndWrongIsNot) {
  const auto undecidedWith = [&](const std::string& text) {
    const auto filled = [&](std::string code) {
      while (code.contains('#'))
        code.replace(code.find('#'), 1, text);
      return programOf(code);
    };
    return checked("known-values", filled(GetParam().before), filled(GetParam().after),
                   {.replaySteps = 0})
        ->total()
        .undecided;
  };
  EXPECT_EQ(undecidedWith(GetParam().right), 0);
  EXPECT_GT(undecidedWith(GetParam().wrong), 0);
}

INSTANTIATE_TEST_SUITE_P(, PlantedForRule, testing::ValuesIn(rules()),
                         testing::PrintToStringParamName());

} // namespace
} // namespace bfaot::prove
