// The checker on generated programs: as the passes leave them, and with a random mistake put in.
#include "compiler/prove/trial.h"
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "tests/prove/proving.h"
#include "tests/support/differential.h"
#include "tests/support/generator/random.h"
#include "tests/support/seeds.h"

namespace bfaot::prove {
namespace {

test::Case caseOf(std::uint64_t seed) {
  if (seed % 4 == 3)
    return test::generateDialectCase(seed);
  return test::generateCase(seed, seed % 4 == 2 ? test::Mix::Addressing : test::Mix::Everything);
}

TEST(ProveGenerated, NothingIsRefutedAndMostIsProved) {
  Score total;
  std::map<std::string, Score> byPass;
  test::forEachSeed(50, [&](std::uint64_t seed) {
    const test::Case test = caseOf(seed);
    ir::Program program = test::parseCase(test);
    Prover prover(program, z3(), {smallBudget, evalSteps, 1'000'000});
    const auto check = [&](const passes::PassReport& report, const ir::Program& now) {
      prover.check(report.pass->name, now,
                   [&](ir::Program& other) { runPass(report.pass->name, other); });
    };
    passes::runPipeline(program, passes::pipelineFor(2),
                        {.evalSteps = evalSteps, .afterPass = check});
    EXPECT_EQ(prover.total().refuted, 0)
        << "seed " << seed << ": " << test::describe(test, {"--prove"});
    total += prover.total();
    for (const auto& [pass, score] : prover.scores)
      byPass[pass] += score;
  });
  EXPECT_GT(total.proved, 9 * total.undecided);
  for (const auto& [pass, score] : byPass)
    fmt::print("{}: {}\n", pass, testing::PrintToString(score));
}

TEST(ProveGenerated, FactsHoldOnRealRuns) {
  std::size_t known = 0;
  test::forEachSeed(100, [&](std::uint64_t seed) {
    const test::Case test = caseOf(seed);
    ir::Program program = test::parseCase(test);
    passes::runPipeline(program, passes::pipelineFor(2), {});
    Algebra algebra(program.machine.width);
    Shapes shapes;
    Steps steps(algebra, shapes, program.machine.io);
    Flow flow;
    States states = Facts(false).blank(program.machine);
    ir::Stepper run(program, test.input);
    for (const Step* step : steps.lower(program)) {
      while (run.upcoming() != step->source)
        if (run.steps() > 200'000 || run.step() != ir::Stepper::Status::Running)
          return;
      const Facts facts = states.facts();
      ASSERT_TRUE(facts.isReachable()) << "seed " << seed;
      Cells tape = cellsOf(run, run.pointer());
      for (Offset offset = -100; offset <= 100; ++offset) {
        ASSERT_TRUE(facts.at(offset).allows(tape[offset])) << "seed " << seed << ", " << offset;
        known += facts.at(offset) != Fact() ? 1 : 0;
      }
      flow.pass(step, states);
    }
  });
  EXPECT_GT(known, 0);
}

void listStatements(ir::Block& block, std::vector<ir::Stmt*>& all) {
  for (ir::Stmt& stmt : block) {
    all.push_back(&stmt);
    ir::forEachBlock(stmt, [&](ir::Block& inner) { listStatements(inner, all); });
  }
}

void spoil(ir::Program& program, test::Random& random) {
  std::vector<ir::Stmt*> all;
  listStatements(program.body, all);
  if (all.empty())
    return;
  ir::Stmt& stmt = *random.pick(all);
  if (auto* move = stmt.as<ir::Move>()) {
    move->distance *= 2;
  } else if (auto* loop = stmt.as<ir::Loop>()) {
    stmt.node = ir::If{ir::cell(program.machine.width, loop->offset), ir::Block(loop->body), {}};
  } else if (stmt.is<ir::If>() || random.oneIn(2)) {
    ir::forEachExpr(stmt, [&](ir::Expr& expr) { expr = expr + 1; });
  } else {
    stmt.node = ir::Assign{};
  }
}

TEST(ProveGenerated, NoMistakeThatShowsIsProved) {
  std::size_t shown = 0;
  test::forEachSeed(150, [&](std::uint64_t seed) {
    const test::Case test = caseOf(seed);
    test::Random random(~seed);
    // Each pass that changes something is as likely as any other to be the one that errs.
    std::vector<std::pair<std::string_view, ir::Program>> versions = {{"", test::parseCase(test)}};
    ir::Program program = versions.front().second;
    const auto keep = [&](const passes::PassReport& report, const ir::Program& now) {
      if (report.rewrites > 0)
        versions.emplace_back(report.pass->name, now);
    };
    passes::runPipeline(program, passes::pipelineFor(2),
                        {.evalSteps = evalSteps, .afterPass = keep});
    if (versions.size() == 1)
      return;
    const int index = random.between(1, static_cast<int>(versions.size()) - 1);
    const ir::Program& before = versions[index - 1].second;
    auto& [pass, after] = versions[index];
    spoil(after, random);

    const ir::Execution expected = ir::interpret(before, test.input, 200'000);
    const ir::Execution actual = ir::interpret(after, test.input, 200'000);
    if (expected.ending == ir::Ending::OutOfSteps || actual.ending == ir::Ending::OutOfSteps ||
        (expected.output == actual.output && expected.ending == actual.ending))
      return;
    ++shown;
    const Score score = checked(pass, before, after, {smallBudget, evalSteps, 0})->total();
    EXPECT_GT(score.undecided, 0) << "seed " << seed << ", " << pass << ":\n"
                                  << ir::toString(before) << ir::toString(after);
  });
  EXPECT_GT(shown, 0);
  fmt::print("{} mistakes showed\n", shown);
}

} // namespace
} // namespace bfaot::prove
