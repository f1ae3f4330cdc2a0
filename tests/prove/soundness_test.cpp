// Wrong rewrites that a weaker checker would accept, and right ones that it would refute.
#include "tests/prove/proving.h"

namespace bfaot::prove {
namespace {

Score scoreOf(std::string_view pass, const std::string& before, const std::string& after,
              const ir::Machine& machine = {}) {
  return checked(pass, programOf(onAnyTape(before), machine), programOf(onAnyTape(after), machine))
      ->total();
}

bool isProved(const Score& score) {
  return score.refuted + score.undecided == 0;
}

constexpr const char* addition = "while [0] {;[0] -= 1, [1] += 1;}";

TEST(Soundness, InductionCoversEveryCounterAtEveryWidth) {
  for (const unsigned bits : {8, 16, 32, 64})
    EXPECT_EQ(scoreOf("multiply-loops", addition, "[0] = 0, [1] += [0]", {{bits}}),
              (Score{1, 0, 0}));
}

TEST(Soundness, FindsTheOneOperandInBillions) {
  const ir::Program before = programOf(onAnyTape("while [0] {;[0] -= 1, [1] += [2];}"), {{32}});
  const ir::Program after =
      programOf(onAnyTape("[0] = 0, [1] += [0] * [2] + ([0] != 0) * ([2] == 3141592653)"), {{32}});
  const std::unique_ptr<Prover> prover = checked("multiply-loops", before, after);
  ASSERT_EQ(prover->total(), (Score{0, 1, 0}));
  EXPECT_EQ(prover->findings.front().counterexample->cells.at(2), 3141592653);
}

TEST(Soundness, WhatCannotBeReplayedIsUndecided) {
  EXPECT_EQ(
      scoreOf("multiply-loops", addition, "[0] = 0, [1] += [0] + ([0] == 3141592653589)", {{64}}),
      (Score{0, 0, 1}));
}

TEST(Soundness, AnEndlessLoopHasNoClosedForm) {
  // Each is unchanged by a trip before it, so only the rank tells them apart.
  EXPECT_FALSE(isProved(scoreOf("even-steps", "while [0] {;[0] -= 2;}", "[0] = 0")));
  EXPECT_FALSE(
      isProved(scoreOf("multiply-loops", "while [0] {;[1] = 0;}", "if [0] {;[0] = 0, [1] = 0;}")));
  EXPECT_FALSE(isProved(scoreOf("skip-ahead", "while [0] {;[0] -= 2;}",
                                "while [0] {;[0] = 0;if [0] {;[0] -= 2;};}")));
  EXPECT_FALSE(isProved(scoreOf("known-values", "while [0] {;}", "")));
  EXPECT_FALSE(
      isProved(scoreOf("scan-loops", "while [0] {;[0] -= 1;}", "while [0] {;[0] += 0 * [1];}")));
}

TEST(Soundness, InputAndOutputKeepTheirOrder) {
  EXPECT_FALSE(isProved(scoreOf("merge-output", "read [0];write 1", "write 1;read [0]")));
  EXPECT_FALSE(isProved(scoreOf("dead-stores", "read [0];[0] = 0", "[0] = 0")));
  EXPECT_FALSE(isProved(scoreOf("dead-stores", "[0] = 7;read [0]", "read [0]")));
  EXPECT_FALSE(isProved(scoreOf("merge-output", "while [0] {;};write 1", "write 1;while [0] {;}")));
}

TEST(Soundness, FaultsKeepTheirOrderAndPosition) {
  const ir::Machine machine = {.width = {8}, .tapeSize = 5};
  const auto check = [&](const std::string& after) {
    const std::string lost = "scan [0] by 1;";
    return scoreOf("checks", lost + "check [1] @1:1;[0] += 1;check [2] @1:2", lost + after,
                   machine);
  };
  EXPECT_TRUE(isProved(check("check [1] @1:1;check [2] @1:2;[0] += 1")));
  EXPECT_FALSE(isProved(check("check [2] @1:2;check [1] @1:1;[0] += 1")));
  EXPECT_FALSE(isProved(check("check [1] @1:1;check [2] @1:3;[0] += 1")));
}

TEST(Soundness, AnOverflowKeepsItsCulprit) {
  const ir::Machine machine = {.width = {8}, .overflowIsError = true};
  const auto blaming = [&](const std::string& passed) {
    return scoreOf("known-values", "if [0] == 254 {;overflow + after 255 - [0] by 1 @1:1;}",
                   "if [0] == 254 {;overflow + after " + passed + " by 1 @1:1;}", machine);
  };
  EXPECT_TRUE(isProved(blaming("1")));
  EXPECT_FALSE(isProved(blaming("0")));
}

TEST(Soundness, OutputIsComparedInItsFormat) {
  const ir::Machine decimal = {.width = {16}, .io = ir::IoFormat::Decimal};
  EXPECT_TRUE(isProved(scoreOf("combine", "write [0] + 256", "write [0]", {{16}})));
  EXPECT_FALSE(isProved(scoreOf("combine", "write [0] + 256", "write [0]", decimal)));
  EXPECT_TRUE(isProved(scoreOf("merge-output", "write 65", R"(print "65\n")", decimal)));
  EXPECT_FALSE(isProved(scoreOf("merge-output", "write 65", R"(print "A")", decimal)));
}

TEST(Soundness, FactsMustSurviveEveryTrip) {
  const std::string loop =
      "[1] = 0, [2] = 0, [3] = 0;while [0] {;write X;[0] -= 1, [1] = [2], [2] = [3], [3] = Y;}";
  const auto with = [&](const char* written, const char* stored) {
    std::string text = loop;
    return text.replace(text.find('X'), 1, written).replace(text.find('Y'), 1, stored);
  };
  EXPECT_TRUE(isProved(scoreOf("known-values", with("[1]", "0"), with("0", "0"))));
  EXPECT_FALSE(isProved(scoreOf("known-values", with("[1]", "1"), with("0", "1"))));
}

TEST(Soundness, ACellThatTheNextTripReadsIsNotDead) {
  EXPECT_FALSE(isProved(scoreOf("dead-stores", "while [0] {;write [1];[1] += 1;[0] -= 1;};[1] = 0",
                                "while [0] {;write [1];[0] -= 1;};[1] = 0")));
}

TEST(Soundness, TheWayBackStopsAtACellThatWasCleared) {
  const auto skippingBack = [](const std::string& trip) {
    const std::string out = "while [0] {;" + trip + ";move 2;};move -2;";
    return scoreOf("reuse-scans", out + "scan [0] by -2",
                   "place &0 = [0] {;" + out + "goto [0] = &0;};move -2;scan [0] by -2");
  };
  EXPECT_TRUE(isProved(skippingBack("[-1] = 0, [2] = 0")));
  EXPECT_FALSE(isProved(skippingBack("[0] -= 1")));
  EXPECT_FALSE(isProved(skippingBack("[-2] = 0")));
}

TEST(Soundness, AWalkNeedsItsWholeSurvey) {
  const std::string loop = "while [0] {;[0] = 0, [2] += [0] - 1;move 2;}";
  const auto surveying = [&](const std::string& records) {
    return scoreOf("travelling-counters", loop,
                   "if [0] {;if 1 {;survey $0 = blank " + records +
                       " {;let $1 = [0] {;[0] = 0;repeat $0 {;move 2;};[0] = $1 - $0;};};};" +
                       loop + ";}");
  };
  EXPECT_TRUE(isProved(surveying("[2] by 2 limit [0]")));
  EXPECT_FALSE(isProved(surveying("[2] by 4 limit [0]")));
  EXPECT_FALSE(isProved(surveying("[4] by 2 limit [0]")));
  EXPECT_FALSE(isProved(surveying("[2] by 2 limit [0] + 1")));
}

/// Checks what the pass makes of the code, with the first `right` in that replaced by `wrong`.
bool provesEdited(std::string_view pass, const std::string& code, const std::string& right,
                  const std::string& wrong, const ir::Machine& machine = {}) {
  const ir::Program before = programOf(onAnyTape(code), machine);
  ir::Program after = before;
  runPass(pass, after);
  std::string text = ir::toString(after.body, machine.width);
  after = programOf(text.replace(text.find(right), right.size(), wrong), machine);
  return isProved(checked(pass, before, after, {.replaySteps = 0})->total());
}

TEST(Soundness, AShuttleIsRightForTrailsOfEveryLength) {
  // With no trail, the far cell is the one that stops the way back.
  const std::string near =
      "while [0] {;[0] -= 1;move 3;scan [0] by 1;[-1] += 1;move -1;scan [0] by -1;move -2;}";
  const std::string guard = "([2] == 0) - ([2] == 0) * ([3] == 0)";
  EXPECT_TRUE(provesEdited("shuttles", near, guard, guard, {{32}}));
  EXPECT_FALSE(provesEdited("shuttles", near, guard, "[2] == 0"));
  // Only a trail of more than 40 cells tells these from the scan.
  std::string steps;
  for (int step = 0; step < 40; ++step)
    steps += "if [0] {;move 1;};";
  EXPECT_FALSE(provesEdited("shuttles", near, "scan [0] by 1\n", steps));
  EXPECT_FALSE(provesEdited("shuttles", near, "scan [0] by 1\n", "scan [0] by 1;[-40] = 0;"));
}

TEST(Soundness, ATrailGrowsByOneCellForEachTrip) {
  const std::string growing =
      "while [0] {;[0] -= 1;move 4;scan [0] by 2;[0] = 1;scan [0] by -2;move -2;}";
  EXPECT_TRUE(provesEdited("shuttles", growing, "repeat $0", "repeat $0"));
  EXPECT_FALSE(provesEdited("shuttles", growing, "repeat $0", "repeat min($0, 200)"));
  EXPECT_FALSE(provesEdited("shuttles", growing, "[0] = 1\n", "[0] = 1 + ($0 == 200);"));
  EXPECT_FALSE(provesEdited("shuttles", growing, "[0] = $1 - $0", "[0] = $1 - $0, [40] = 0"));
}

TEST(Soundness, AHeadMustNotTouchWhatItHasPassed) {
  const std::string out =
      "while [0] {;[0] = [3], [1] = [0] - 1, [2] = [1] + 1, [3] = [2];move 1;};";
  const std::string back =
      ";while [1] {;[-1] = [0], [0] = [1] - 1, [1] = [2], [2] = [-1];move -1;}";
  const auto storingAt = [&](const std::string& cell) {
    const std::string plain = out + cell + " = 7" + back;
    return scoreOf("round-trips", plain,
                   "if [1] == 0 {;place &0 = [0] {;let $0 = [0] {;[0] = 0;repeat $0 {;move 1;};" +
                       cell + " = 7;goto [0] = &0;};};} else {;" + plain + ";}");
  };
  EXPECT_TRUE(isProved(storingAt("[3]")));
  EXPECT_FALSE(isProved(storingAt("[-1]")));
  EXPECT_FALSE(isProved(storingAt("[2]")));
}

TEST(Soundness, DivisionIsProvedForWideCells) {
  const std::string division =
      "while [0] {;[0] -= 1, [1] -= 1, [2] += 1;if [1] {;} else {;[1] = [2], [2] = 0, [3] += 1;};}";
  const std::string quotient = "[3] += [0] / [1]";
  EXPECT_TRUE(provesEdited("skip-ahead", division, quotient, quotient, {{32}}));
  EXPECT_FALSE(
      provesEdited("skip-ahead", division, quotient, quotient + " + ([0] == 123456789)", {{32}}));
}

TEST(Soundness, ACellOffTheTapeIsZeroOnlyIfNothingStoresThere) {
  const auto droppingCheck = [](const std::string& first) {
    const std::string start = "check [0];read [0];while [0] {;check [1];move 1;read [0];};" + first;
    const ir::Machine machine = {.width = {8}, .tapeSize = 5};
    return checked("checks", programOf(start + ";if [1] {;check [1];write 1;}", machine),
                   programOf(start + ";if [1] {;write 1;}", machine))
        ->total();
  };
  EXPECT_TRUE(isProved(droppingCheck("[0] += 1")));
  EXPECT_FALSE(isProved(droppingCheck("[1] += 1")));
}

TEST(Soundness, RoutinesAreCheckedForEveryCaller) {
  const auto withRoutine = [](const std::string& body) {
    return programOf("call 0;read [0];call 0;write [1];routines {;" + body + ";}");
  };
  const ir::Program before = withRoutine("[1] += [0]");
  EXPECT_FALSE(isProved(checked("known-values", before, withRoutine(""))->total()));
  EXPECT_FALSE(isProved(checked("dead-stores", before, withRoutine(""))->total()));
}

TEST(Soundness, TheHeaderAndTheNumberOfRoutinesStay) {
  const auto change = [](const ir::Program& before, const ir::Program& after) {
    const std::unique_ptr<Prover> prover = checked("combine", before, after);
    return prover->total().refuted == 1 ? prover->findings.front().counterexample->difference : "";
  };
  const ir::Program two = programOf("call 1;routines {;write 1;} routine 1 {;write 2;}");
  ir::Program fewer = two;
  fewer.body.back().as<ir::Routines>()->bodies.pop_back();
  EXPECT_EQ(change(two, fewer), "before the pass the number of routines is 2, but afterwards 1");
  fewer.body.pop_back();
  EXPECT_EQ(change(two, fewer), "before the pass the number of routines is 2, but afterwards 0");

  EXPECT_EQ(change(programOf("read [0]"), programOf("read [0]", {{8}, ir::EofRule::Zero})),
            "before the pass the header has `machine cell-bits 8, eof unchanged`, but afterwards "
            "`machine cell-bits 8, eof zero`");
  ir::Program fed = two;
  fed.input = "abc";
  EXPECT_NE(change(two, fed), "");
  EXPECT_EQ(change(two, two), "");
}

TEST(Soundness, AWitnessIsNotTrusted) {
  const ir::Program before =
      programOf(onAnyTape("while [0] {;[0] -= 1;while [1] {;[1] -= 1, [2] += 1;};}"));
  Prover prover(before, z3(), {});
  prover.check("multiply-loops", programOf(onAnyTape("if [0] {;[0] = 0, [1] = 0;}")),
               [](ir::Program& inner) { inner.body[1] = programOf("[1] = 0").body[0]; });
  EXPECT_EQ(prover.total(), (Score{0, 1, 0}));
}

TEST(Soundness, ABudgetThatRunsOutProvesNothing) {
  const ir::Program before = programOf(onAnyTape("while [0] {;[0] -= 1, [1] += [0];}"));
  ir::Program after = before;
  runPass("polynomial-loops", after);
  EXPECT_EQ(checked("polynomial-loops", before, after)->total(), (Score{1, 0, 0}));
  EXPECT_EQ(checked("polynomial-loops", before, after, {.work = {.perProof = 10}})->total(),
            (Score{0, 0, 1}));
}

TEST(Soundness, FactsThatAreTooWeakRefuteNothing) {
  // The two cells are equal, which the checker's facts cannot say.
  const std::string copy = "[1] = [0];while [2] {;write [2];[2] -= 1;};";
  Prover prover(programOf(onAnyTape(copy + "write [1]")), z3(), {});
  prover.check("known-values", programOf(onAnyTape(copy + "write [0]")),
               [](ir::Program& alone) { runPass("known-values", alone); });
  EXPECT_EQ(prover.total(), (Score{0, 0, 1}));
}

} // namespace
} // namespace bfaot::prove
